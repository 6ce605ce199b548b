import { match, type Rules } from './actions';
import type { CleanText } from './clean';
import { CompileError, type Span } from './diagnostic';
import { LEAVES } from './leaves';

/** Where the grammar gave up, as an offset into the clean text. */
export class Stuck extends Error {
  constructor(readonly offset: number) {
    super();
  }
}

/** Trees by their rule and their text, with every digit as 0. */
export type Trees = Map<string, unknown>;

/**
 * Matches pieces of one text. Ohm is slow, so a piece that differs only in its digits from one in
 * `trees` or `earlier` is not matched again: that tree is copied, and its leaves are read anew.
 */
export class Matcher {
  constructor(
    readonly clean: CleanText,
    private readonly trees: Trees,
    private readonly earlier?: Trees,
  ) {}

  /** The tree of a span, with `ending` after it. Its own spans are in the user's text. */
  read<Rule extends keyof Rules>(rule: Rule, { start, end }: Span, ending = ''): Rules[Rule] {
    const written = this.clean.text.slice(start, end) + ending;
    const place = (span: Span): Span =>
      this.clean.origin({ start: start + span.start, end: start + span.end });
    const key = `${rule} ${written.replace(/\d/g, '0')}`;
    const tree =
      this.trees.get(key) ?? this.earlier?.get(key) ?? relocating(place, () => match(rule, written));
    if (typeof tree === 'number') throw new Stuck(start + tree);
    this.trees.set(key, tree);
    return relocate(tree as Rules[Rule], place, written);
  }
}

/** A copy of a tree or a fault, with every span in it moved. */
function relocate<Part>(part: Part, place: (span: Span) => Span, written = ''): Part {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((item: unknown) => relocate(item, place, written)) as Part;
  const copy = { ...part };
  const { kind, start, end } = part as unknown as Span & { kind?: string };
  if (kind === 'name' || kind === 'number' || kind === 'string')
    Object.assign(copy, LEAVES[kind](written.slice(start, end)));
  else for (const key in copy) copy[key] = relocate(copy[key], place, written);
  return Object.assign(copy, place({ start, end }));
}

/** Runs `work`, and moves the spans of any mistake that it finds. */
export function relocating<Result>(place: (span: Span) => Span, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof CompileError
      ? Object.assign(error, { fault: relocate(error.fault, place) })
      : error;
  }
}
