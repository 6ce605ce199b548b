import type { Edit } from '../../document/edit';
import type { Control } from '../../library/builtin';
import { type Call, callsIn, type Kind, MOVING } from './calls';
import { type Literal, readLiteral } from './literal';
import { pairCalls } from './pairing';
import { definedNames } from './words';

/** A program, and the text that it was compiled from. */
export interface Loaded {
  readonly text: string;
  readonly program: { readonly controls: readonly Control[] };
}

/** A slider or handle in the text as it is now, joined to the controls that it became in the loaded program. */
export interface Draggable {
  /** The same before and after a drag. */
  readonly key: string;
  readonly kind: Kind;
  /** Its definition's name, numbered if that holds several. */
  readonly name: string;
  /** A default handle has none. */
  readonly call: Call | undefined;
  /** By their indexes. A call in a function may be many, and one that has not been compiled is none. */
  readonly controls: ReadonlyMap<number, Control>;
  /** What the text says, where that can be read, and else what was compiled. */
  readonly values: readonly number[];
  /** Why it cannot be dragged. */
  readonly lock: string | undefined;
}

const MANY_VALUES = 'This has a different value each time it is used, so no one number can be written here.';
const UNFINISHED = 'This can be dragged once its value is a number, or the patch has been applied.';
const REDEFINED = 'The patch gives this name another meaning, so there is no place to write the handle.';

/**
 * The loaded program's spans are never written to: they go stale with the first key. Calls are found
 * afresh in `text`, and the program only says which controls they are.
 */
export function draggablesIn(text: string, loaded: Loaded | undefined): Draggable[] {
  const earlier = callsIn(loaded?.text ?? '');
  const calls = callsIn(text);
  const pairs = pairCalls(earlier, calls);
  const defined = definedNames(text);
  const compiled = new Map<number | string | undefined, Map<number, Control>>();
  loaded?.program.controls.forEach((control, index) => {
    const place = control.span?.start ?? control.name;
    compiled.set(place, (compiled.get(place) ?? new Map<number, Control>()).set(index, control));
  });
  const take = (place: number | string | undefined): Map<number, Control> | undefined => {
    const controls = compiled.get(place);
    compiled.delete(place);
    return controls;
  };

  const names = namesOf(calls);
  const draggables = calls.flatMap((call, i): Draggable[] => {
    const before = pairs.get(call);
    const wasDefault = call.kind === 'handle' && call.lead === `${names[i]!} =`;
    const controls = (before && take(before.start)) ?? (wasDefault ? take(call.owner) : undefined);
    if (!controls && defined.has(call.kind)) return [];
    const identity = { key: `${call.kind} ${names[i]!}`, kind: call.kind, name: names[i]!, call };
    const reading = read(call, before, [...(controls?.values() ?? [])], defined);
    return [{ ...identity, controls: controls ?? new Map(), ...reading }];
  });

  for (const controls of compiled.values()) {
    const [{ kind, name = '', span, values }] = [...controls.values()] as [Control];
    // One whose definition has just been taken out is a default handle again.
    if (kind !== 'handle' || !/^[a-d]$/.test(name) || (span && defined.has(name))) continue;
    const lock = defined.has(name) ? REDEFINED : undefined;
    const key = `handle ${name}${lock ? ' built in' : ''}`;
    draggables.push({ key, kind, name, call: undefined, controls, values, lock });
  }
  return draggables;
}

/** A note's name is no literal in a patch that defines it. */
export function literalIn(arg: Edit | undefined, defined: ReadonlySet<string>): Literal | undefined {
  return arg && !defined.has(arg.text) ? readLiteral(arg.text) : undefined;
}

function read(
  call: Call,
  before: Call | undefined,
  controls: readonly Control[],
  defined: ReadonlySet<string>,
): Pick<Draggable, 'values' | 'lock'> {
  let lock: string | undefined;
  const values = MOVING[call.kind].map((parameter, i) => {
    const arg = call.args.get(parameter);
    const literal = literalIn(arg, defined);
    if (literal) return literal.value;
    const value = controls[0]?.values[i];
    // Only the compiler can tell where an expression ends: after a bracket left open, it seems to run on.
    if (value === undefined || !arg || arg.text !== before?.args.get(parameter)?.text) lock = UNFINISHED;
    else if (controls.some((control) => control.values[i] !== value)) lock = MANY_VALUES;
    return value ?? 0;
  });
  return { values, lock };
}

function namesOf(calls: readonly Call[]): string[] {
  const counts = new Map<string, number>();
  const groupOf = ({ kind, owner = '' }: Call): string => `${kind} ${owner}`;
  const ordinals = calls.map((call) => {
    const ordinal = (counts.get(groupOf(call)) ?? 0) + 1;
    counts.set(groupOf(call), ordinal);
    return ordinal;
  });
  return calls.map((call, i) => {
    if (call.owner === undefined) return String(ordinals[i]);
    return counts.get(groupOf(call)) === 1 ? call.owner : `${call.owner} ${ordinals[i]!}`;
  });
}
