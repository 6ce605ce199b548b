import { FAMILIES } from '../../../library';
import type { Builtin } from '../../../library/builtin';
import type { Parameter } from '../../../library/parameters';
import { signatureOf } from '../../../library/signature';
import { OPERATORS, type ReferenceItem, UNIT_NOTES, WRITING } from './notation';

export type { ReferenceItem };

export interface Chapter {
  readonly title: string;
  readonly entries: readonly ReferenceItem[];
}

/** What a parameter takes, and what leaving it out does. */
export function describeParameter(
  name: string,
  { kind, absent, alias, passing }: Parameter<unknown>,
): string {
  const facts = [
    passing === 'rest' ? 'any number of them' : kind,
    absent && (absent.shown === undefined ? 'optional' : `${absent.shown} unless given`),
    passing === 'named' && 'by name only',
    alias && `also called ${alias}`,
  ];
  return `${name}: ${facts.filter(Boolean).join('; ')}`;
}

function entryOf([name, { params, summary, example }]: [string, Builtin]): ReferenceItem {
  const parameters = Object.entries(params ?? {}).map(([key, each]) => describeParameter(key, each));
  return { name, usage: signatureOf(name, params), summary, example, parameters };
}

/** The whole reference. The panel and docs/reference.md both show this. */
export const CHAPTERS: readonly Chapter[] = [
  ...Object.entries(FAMILIES).map(([title, family]) => ({
    title,
    entries: Object.entries(family).map(entryOf),
  })),
  { title: 'Operators', entries: OPERATORS },
  { title: 'Units', entries: UNIT_NOTES },
  { title: 'Notation', entries: WRITING },
];
