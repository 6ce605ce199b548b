import type { PatchDocument } from '../../document/patch';
import type { Program } from '../../wasm/program';

/** Rejects with FormatError. */
export type Compile = (work: PatchDocument) => Promise<Program>;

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
  /** The figure that the learner is given, and the same once it is solved. */
  readonly start: PatchDocument;
  readonly solved: PatchDocument;
  /** Whether arrows show the way that the dot goes round. */
  readonly directed: boolean;
  /** The field for the answer. With none, the figure itself is the answer. */
  readonly field?: { readonly label: string; readonly unit: string };
  /** On paper, beside the solved figure: what is asked, and the name and unit of each blank. */
  readonly paper: { readonly question: string; readonly blanks: readonly (readonly [string, string])[] };
  readonly answer: string;
  readonly working: string;
  /** Takes what is in the field, or else the text of the learner's figure. */
  judge(attempt: string): Verdict | Promise<Verdict>;
}

export const TITLES: Readonly<Record<Exercise['kind'], string>> = {
  match: 'Match the figure',
  frequency: 'Find the frequency',
  phase: 'Read the phase',
};
