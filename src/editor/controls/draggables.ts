import { type ChangeDesc, MapMode } from '@codemirror/state';
import type { ReadonlySignal } from '@preact/signals';
import type { LivePatch, Loaded } from '../../build/live-patch';
import type { Edit } from '../../document/edit';
import type { Control } from '../../library/builtin';
import type { TextDocument } from '../file-text';
import { callsIn, type ControlCall, type ControlKind, definedNames, MOVING } from './calls';
import { type Literal, readLiteral } from './literal';

/** A live patch or one of its files, as the controls in that text need it. */
export interface Adjustable extends Pick<LivePatch, 'move'> {
  readonly doc: TextDocument;
  readonly loaded: ReadonlySignal<Loaded | undefined>;
  readonly sinceLoaded: ReadonlySignal<ChangeDesc | undefined>;
}

/** A slider or handle in the text as it is now, joined to the controls that it became in the loaded program. */
export interface Draggable {
  /** The same before and after a drag. */
  readonly key: string;
  readonly kind: ControlKind;
  /** Its definition's name, numbered if that holds several. */
  readonly name: string;
  /** A default handle has none. */
  readonly call: ControlCall | undefined;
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

/** Those of the document as it stands. Reading them subscribes to the text and the program. */
export const draggablesOf = ({ doc, loaded, sinceLoaded }: Adjustable): Draggable[] =>
  draggablesIn(doc.text.value, loaded.value, sinceLoaded.value);

/** The controls of a program that are in the loaded text, gathered by the call or the default handle that they come from. */
function controlsByCall(loaded: Loaded | undefined): Map<number, Control>[] {
  const groups = new Map<number | string | undefined, Map<number, Control>>();
  loaded?.program.controls.forEach((compiled, index) => {
    if (compiled.file !== loaded.file) return;
    // Within its own file, a name needs no path before it.
    const control = compiled.file ? { ...compiled, name: compiled.name?.replace(/.*:/, '') } : compiled;
    const place = control.span?.start ?? control.name;
    groups.set(place, (groups.get(place) ?? new Map<number, Control>()).set(index, control));
  });
  return [...groups.values()];
}

const firstOf = (controls: ReadonlyMap<number, Control>): Control => controls.values().next().value!;

/**
 * Calls are found afresh in `text`, and `since` says where the program's calls have moved to. One that
 * was cut and pasted, or is a default handle's new definition, is known by the name that it defines.
 */
export function draggablesIn(text: string, loaded: Loaded | undefined, since?: ChangeDesc): Draggable[] {
  const [calls, defined] = [callsIn(text), definedNames(text)];
  const names = namesOf(calls);
  const free = new Set(controlsByCall(loaded));
  const claimEach = <Key>(
    keyOf: (control: Control) => Key,
    wanted: (call: ControlCall, i: number) => Key,
  ): (Map<number, Control> | undefined)[] => {
    const byKey = new Map([...free].map((controls) => [keyOf(firstOf(controls)), controls]));
    return calls.map((call, i) => {
      const controls = byKey.get(wanted(call, i));
      return controls && firstOf(controls).kind === call.kind && free.delete(controls) ? controls : undefined;
    });
  };
  const byPlace = claimEach(
    ({ span }) => span && (since ? since.mapPos(span.start, 1, MapMode.TrackAfter) : span.start),
    ({ start }) => start,
  );
  const byName = claimEach(
    ({ name }): string | false | undefined => name,
    ({ defines }, i) => !byPlace[i] && defines && names[i],
  );

  const draggables = calls.map((call, i): Draggable => {
    const controls = byPlace[i] ?? byName[i];
    const identity = { key: `${call.kind} ${names[i]!}`, kind: call.kind, name: names[i]!, call };
    const reading = read(call, loaded?.text ?? '', [...(controls?.values() ?? [])], defined);
    return { ...identity, controls: controls ?? new Map(), ...reading };
  });

  for (const controls of free) {
    const { kind, name = '', span, values } = firstOf(controls);
    // One whose definition has just been taken out is a default handle again.
    if (kind !== 'handle' || !/^[a-d]$/.test(name) || (span && defined.has(name))) continue;
    const lock = defined.has(name) ? REDEFINED : undefined;
    const key = `handle ${name}${lock ? ' built in' : ''}`;
    draggables.push({ key, kind, name, call: undefined, controls, values, lock });
  }
  return draggables;
}

/** What a control is called where it is listed, or read aloud. */
export const titleOf = ({ call, name }: Draggable): string =>
  call?.owner === undefined ? `Slider ${name}` : name;

/** A note's name is no literal in a patch that defines it. */
export function literalIn(arg: Edit | undefined, defined: ReadonlySet<string>): Literal | undefined {
  return arg && !defined.has(arg.text) ? readLiteral(arg.text) : undefined;
}

function read(
  call: ControlCall,
  compiled: string,
  controls: readonly Control[],
  defined: ReadonlySet<string>,
): Pick<Draggable, 'values' | 'lock'> {
  let lock: string | undefined;
  const values = MOVING[call.kind].map((parameter, i) => {
    const arg = call.args.get(parameter);
    const literal = literalIn(arg, defined);
    if (literal) return literal.value;
    const value = controls[0]?.values[i];
    const span = controls[0]?.valueSpans[i];
    // An expression has a value only while it is still the one that was compiled.
    if (value === undefined || !span || arg?.text !== compiled.slice(span.start, span.end)) lock = UNFINISHED;
    else if (controls.some((control) => control.values[i] !== value)) lock = MANY_VALUES;
    return value ?? 0;
  });
  return { values, lock };
}

function namesOf(calls: readonly ControlCall[]): string[] {
  const counts = new Map<string, number>();
  const groupOf = ({ kind, owner = '' }: ControlCall): string => `${kind} ${owner}`;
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
