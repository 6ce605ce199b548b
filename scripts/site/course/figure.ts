import { ATTRIBUTES } from '../../../src/apps/embed/content.ts';
import { layoutOf } from '../../../src/features/bench/layout.ts';
import { PatchError } from '../../../src/syntax/diagnostic.ts';
import { compilePatch } from '../../../src/wasm/compile.ts';
import type { Program } from '../../../src/wasm/program.ts';

/** A block of code marked `xy`. */
export interface Figure {
  readonly description: string;
  readonly patch: string;
  readonly program: Program;
  readonly attributes: ReadonlyMap<string, string>;
}

/** Ends the build with a mistake that is so many lines into the thing being read. */
export type Refuse = (lines: number, message: string) => never;

const DESCRIPTION = /^(?:[ \t]*\/\/.*\n)+/;
const ATTRIBUTE = /([^\s=]+)(?:=(?:["“]([^"”]*)["”]|(\S*)))?/g;
const OPTIONS: readonly string[] = ATTRIBUTES.filter((name) => name !== 'link' && name !== 'description');

function attributesIn(options: string, refuse: Refuse): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [, name = '', quoted, bare] of options.matchAll(ATTRIBUTE)) {
    if (!OPTIONS.includes(name)) refuse(0, `A figure has no option "${name}". It has ${OPTIONS.join(', ')}.`);
    attributes.set(name, quoted ?? bare ?? '');
  }
  try {
    layoutOf(attributes.get('bench') ?? '');
  } catch (error) {
    refuse(0, (error as RangeError).message);
  }
  return attributes;
}

function compiled(code: string, refuse: Refuse): Program {
  try {
    return compilePatch(code);
  } catch (error) {
    if (!(error instanceof PatchError)) throw error;
    const { line, message } = error.diagnostics.find(({ severity }) => severity === 'error')!;
    return refuse(line, message);
  }
}

/** `options` are the words after `xy`. The comments that open the code are the description, and no part of the patch. */
export function readFigure(options: string, code: string, refuse: Refuse): Figure {
  const [comments = ''] = DESCRIPTION.exec(code) ?? [];
  const description = comments
    .replace(/^\s*\/\/+/gm, '')
    .replace(/\s+/g, ' ')
    .trim();
  const patch = code.slice(comments.length).trim();
  if (!description)
    refuse(0, 'This figure has no description. Begin it with a // comment, for those who cannot see it.');
  if (!patch) refuse(0, 'This figure has a description but no patch.');
  return { description, patch, program: compiled(code, refuse), attributes: attributesIn(options, refuse) };
}
