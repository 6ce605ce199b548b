import type { PatchDocument } from '../../document/patch';
import type { Program } from '../../wasm/program';

/** Rejects with FormatError. */
export type Compile = (patch: PatchDocument) => Promise<Program>;

export interface Verdict {
  /** An answer that could not be read does not count as a try. */
  readonly mark: 'right' | 'wrong' | 'unread';
  readonly remark: string;
}

export const wrong = (remark: string): Verdict => ({ mark: 'wrong', remark });

/** One exercise, for the screen and for paper. */
export interface Exercise {
  readonly kind: 'match' | 'frequency' | 'phase';
  readonly question: string;
  /** The patch that the learner starts with, and the same patch once it is solved. */
  readonly start: PatchDocument;
  readonly solved: PatchDocument;
  /** Whether arrows show the way that the dot goes round. */
  readonly directed: boolean;
  /** The field for the answer. With none, the figure itself is the answer. */
  readonly field?: { readonly label: string; readonly unit: string };
  /** What the worksheet prints beside the solved figure: the question, and the name and unit of each blank. */
  readonly paper: { readonly question: string; readonly blanks: readonly (readonly [string, string])[] };
  readonly answer: string;
  readonly working: string;
  /** `attempt` is the text in the field or, if there is no field, the text of the learner's patch. */
  judge(attempt: string): Verdict | Promise<Verdict>;
}

export const TITLES: Readonly<Record<Exercise['kind'], string>> = {
  match: 'Match the figure',
  frequency: 'Find the frequency',
  phase: 'Read the phase',
};

const LIST = new Intl.ListFormat('en-GB');
const CHOICE = new Intl.ListFormat('en-GB', { type: 'disjunction' });

export const allOf = (items: readonly string[]): string => LIST.format(items);
export const oneOf = (items: readonly string[]): string => CHOICE.format(items);

export const times = (count: number): string => ['once', 'twice'][count - 1] ?? `${count} times`;

/** Formats with no trailing zeros, and with a true minus sign, which screen readers pronounce. */
export const formatNumber = (value: number, decimals = 1): string =>
  String(Number(value.toFixed(decimals))).replace('-', '−');
