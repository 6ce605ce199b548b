import type { Edit } from '../../document/edit';
import { controls } from '../../library/controls';
import type { Span } from '../../syntax/diagnostic';
import { MAX_TEXT } from '../../syntax/limits';
import { type Outline, outlineOf } from '../../syntax/outline';
import type { Call } from '../../syntax/tree';
import { bindArguments, callOf, usesOfBuiltin } from '../resolve';

export type ControlKind = 'slider' | 'handle';

/** The parameters that a drag writes to. */
export const MOVING: Readonly<Record<ControlKind, readonly string[]>> = {
  slider: ['value'],
  handle: ['x', 'y'],
};

/** A `slider(…)` or `handle(…)` in a text that need not compile. The span is that of its name. */
export interface ControlCall extends Span {
  readonly kind: ControlKind;
  readonly node: Call;
  /** The definition that it is in. */
  readonly owner: string | undefined;
  /** Whether it comes straight after that definition's `=`. */
  readonly defines: boolean;
  /** Each argument's place and text, by parameter. */
  readonly args: ReadonlyMap<string, Edit>;
}

/** Keeps an answer for as long as the outline of its text is kept. */
export function perText<Answer>(work: (outline: Outline) => Answer): (text: string) => Answer {
  const answers = new WeakMap<Outline, Answer>();
  return (text) => {
    const outline = outlineOf(text);
    return answers.get(outline) ?? answers.set(outline, work(outline)).get(outline)!;
  };
}

export const definedNames = perText(({ definitions }): ReadonlySet<string> => new Set(definitions.keys()));

/** In the order of the text. */
export const callsIn = perText((outline): readonly ControlCall[] =>
  outline.text.length > MAX_TEXT
    ? []
    : [...callsOf(outline, 'slider'), ...callsOf(outline, 'handle')].sort(
        (first, second) => first.start - second.start,
      ),
);

function callsOf(outline: Outline, kind: ControlKind): ControlCall[] {
  return usesOfBuiltin(outline, kind).flatMap((place) => {
    const node = callOf(place);
    if (!node) return [];
    const args = new Map<string, Edit>();
    for (const [{ value }, parameter] of bindArguments(controls[kind].params!, node.args)) {
      const { start, end } = value;
      if (start < end) args.set(parameter, { start, end, text: outline.text.slice(start, end) });
    }
    const { start, end } = place.leaf;
    const owner = place.statement.name?.name;
    return {
      kind,
      node,
      start,
      end,
      owner,
      defines: owner !== undefined && place.tree.root.value.start === start,
      args,
    };
  });
}
