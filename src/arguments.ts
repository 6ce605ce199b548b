// Checks of what callers in plain JavaScript may pass to the package. The engine checks ranges itself. Only the public
// entry imports this, so the page and the audio thread carry none of it.
import { CHANNELS, COLOURS } from './engine/channels';
import type { Files } from './formats/files';
import type { Program } from './wasm/program';

/** Samples that `render` makes arrays for: 4 GiB in each channel. */
const MAX_COUNT = 2 ** 30;

const isObject = (value: unknown): value is Record<string | symbol, unknown> =>
  typeof value === 'object' && value !== null;

/** `instanceof` would refuse an array from another frame or `vm` context. */
const classOf = (value: unknown): unknown => (isObject(value) ? value[Symbol.toStringTag] : undefined);

function shown(value: unknown): string {
  if (typeof value === 'string')
    return `the string ${JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)}`;
  if (typeof value === 'function' || typeof value === 'symbol' || typeof value === 'bigint')
    return `a ${typeof value}`;
  if (!isObject(value)) return String(value);
  const name = classOf(value);
  if (name === 'Promise') return 'a promise, which needs `await`';
  return typeof name === 'string' ? `of the class ${name}` : Array.isArray(value) ? 'an array' : 'an object';
}

const wrong = (subject: string, wanted: string, value: unknown): TypeError =>
  new TypeError(`${subject} must be ${wanted}, but it is ${shown(value)}.`);

export function checkType(subject: string, value: unknown, type: 'string' | 'number'): void {
  if (typeof value !== type) throw wrong(subject, `a ${type}`, value);
}

/** The files in the options of `compile`. */
export function filesOf(options: unknown): Files {
  const given = options ?? {};
  if (!isObject(given) || Symbol.iterator in given)
    throw wrong('The second argument', 'an object, as in { files }', given);
  const files = given.files ?? {};
  const refusal = (): TypeError =>
    wrong('The option "files"', 'a Map or an object, from names to Uint8Arrays', files);
  if (!isObject(files) || classOf(files) === 'Promise' || classOf(files) === 'ArrayBuffer') throw refusal();
  const checked = new Map<string, Uint8Array>();
  for (const entry of Symbol.iterator in files ? (given.files as Iterable<unknown>) : Object.entries(files)) {
    if (!Array.isArray(entry)) throw refusal();
    const [name, bytes] = entry as unknown[];
    if (typeof name !== 'string') throw wrong("A file's name", 'a string', name);
    if (classOf(bytes) === 'Uint8Array') checked.set(name, bytes as Uint8Array);
    else if (bytes !== undefined) throw wrong(`The file "${name}"`, 'a Uint8Array', bytes);
  }
  return checked;
}

export function checkEngineOptions(options: unknown): void {
  if (!isObject(options))
    throw wrong('The argument of createEngine', 'an object, as in { sampleRate: 48000 }', options);
  checkType('The sampleRate', options.sampleRate, 'number');
  if (options.fit !== undefined && typeof options.fit !== 'boolean')
    throw wrong('The option "fit"', 'true or false', options.fit);
}

export function checkProgram(program: unknown): asserts program is Program {
  const { wasm, layout, controls, clips, lanes } = isObject(program)
    ? program
    : ({} as Record<string, unknown>);
  const whole = isObject(layout) && [controls, clips, lanes, layout.states].every(Array.isArray);
  if (whole && classOf(wasm) === 'Uint8Array') return;
  const cause = whole ? ' One that has been through JSON has lost its arrays.' : '';
  throw new TypeError(`This is not a program. Load what \`await compile(text)\` gives.${cause}`);
}

/** It allocates nothing, since a caller may render on the audio thread. */
export function checkRender(count: number, into: unknown): void {
  checkType('The count', count, 'number');
  if (into === undefined || into === null) {
    if (count > MAX_COUNT)
      throw new RangeError(
        `The count must be at most ${MAX_COUNT}, but it is ${count}. Render a piece at a time.`,
      );
    return;
  }
  if (!isObject(into))
    throw wrong('The second argument', 'an object of arrays to fill, as in { x, y, brightness }', into);
  for (let i = 0; i < CHANNELS.length; i++) {
    const lane = into[CHANNELS[i]!];
    if (lane === undefined && i >= COLOURS) continue;
    const name = classOf(lane);
    if (name !== 'Float32Array' && name !== 'Float64Array')
      throw wrong(`To fill { x, y, brightness }, "${CHANNELS[i]!}"`, 'a Float32Array', lane);
  }
}

export function checkMove(name: string, value: unknown): void {
  checkType('The name of a slider or handle', name, 'string');
  if (typeof value === 'number') return;
  const listed = Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
  if (!isObject(value) || !(listed || 'x' in value))
    throw wrong(`The value for "${name}"`, 'a number, [x, y] or { x, y }', value);
  const parts = listed ? Array.from(value as ArrayLike<unknown>) : [value.x, value.y];
  parts.forEach((part, i) => checkType(`The ${['x', 'y'][i] ?? 'rest'} for "${name}"`, part, 'number'));
}
