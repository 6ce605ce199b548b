import type { Travels } from '../graph/cycle';
import type { Marking } from '../graph/marks';
import type { Clip, Signal } from '../graph/signal';
import type { Draft, Value } from '../graph/value';
import type { Fix, Span } from '../syntax/diagnostic';
import type { LineAnimation } from './animation/animation';
import type { Font } from './drawing/font';
import type { Mesh } from './drawing/mesh';
import type { PictureFile } from './drawing/moving-picture';
import type { SvgDrawing } from './drawing/svg-drawing';
import type { Song } from './instruments/song';
import type { Parameter } from './parameters';

/** A number that can move without a recompile. */
export interface Control {
  readonly kind: 'slider' | 'handle';
  /** The definition that holds it, if any: what `engine.set` takes. */
  readonly name: string | undefined;
  /** One value for a slider; x and y for a handle. */
  readonly values: readonly number[];
  readonly min: number;
  readonly max: number;
  readonly step: number | undefined;
  /** The whole call, and each value's text. A default handle has neither. */
  readonly span: Span | undefined;
  readonly valueSpans: readonly Span[];
  /** The file whose text it belongs to, if that is not the patch's own. */
  readonly file?: string | undefined;
}

/** The words of a pattern, for the editor to light as they sound. */
export interface Highlight {
  readonly spans: readonly Span[];
  /** A pattern with layers has one for each. */
  readonly voice: number;
  /** The index of the one that is sounding, or -1. */
  readonly word: Signal;
  /** What the pattern gave. If that is not played, nothing is lit. */
  readonly user: Signal;
  /** Whether it is lit only while some sections play. */
  readonly inSections?: true;
}

/** Equal for the highlights that light the same words. */
export const voiceOf = ({ spans, voice }: Highlight): string =>
  `${spans[0]?.file ?? ''} ${spans[0]?.start ?? ''} ${voice}`;

/** How many samples a drawing needs in each cycle. A program suits any rate, so whoever plays it says whether that is met. */
export interface SampleNeed extends Span {
  readonly samples: number;
  /** Hertz: the highest that its cycle runs at, and the highest that its frequency is written as. */
  readonly speed: number;
  readonly pitch: number;
  readonly subject: string;
  /** What comes of having fewer, and of having enough. */
  readonly outcome: string;
  readonly gain: string;
}

/** What each kind of file is read into. `outline` is the built-in outline font, which is as slow to fetch as a file. */
export interface FileKinds {
  source: { readonly text: string };
  sound: Clip;
  svg: SvgDrawing;
  mesh: Mesh;
  picture: PictureFile;
  frames: LineAnimation;
  voxels: Uint32Array;
  song: Song;
  font: Font;
  outline: Font;
}

/** Rewrites the outputs of the whole patch, given the values that the text has for its controls. */
export interface LastPass {
  (outputs: readonly Signal[], controls: readonly number[]): Signal[];
  /** Whether it runs before those that are not. */
  readonly early?: boolean;
}

/** What a built-in may ask of the patch that uses it. */
export interface Context {
  /** The call. */
  readonly span: Span;
  /** Where an argument is written. For one left out, the call. */
  readonly spanOf: (parameter: string) => Span;
  readonly warn: (span: Span, message: string, fix?: Fix) => void;
  /** The signals of a control, one for each of its values. */
  readonly control: (control: Control) => Signal[];
  readonly highlight: (highlight: Highlight) => void;
  /** Says that a shape is a section, counted from 0. Gives the highlights of the patterns that it plays. */
  readonly enclose: (signals: readonly Signal[], section: number) => Highlight[];
  readonly need: (need: SampleNeed) => void;
  /** What the patch has defined by this name. Only another file needs to ask: in the patch's own text the name leads there. */
  readonly clock: (name: 'freq' | 'bpm') => Signal | undefined;
  /** A seed that no other call in the patch gets. */
  readonly freshSeed: () => Signal;
  /** Whether copies may be written out in `size` nodes: if that is within `limit`, and the patch has room for it. */
  readonly unroll: (size: number, limit: number) => boolean;
  /** One of the patch's files. If it cannot be had, the mistake is put at `span`. */
  readonly file: <Kind extends keyof FileKinds>(kind: Kind, name: string, span: Span) => FileKinds[Kind];
  /** Tells the page what share of a file's frames have been planned. */
  readonly progress: (name: string, share: number) => void;
  /** What `make` gave the first time that it was passed here, so that all calls in a patch can share it. */
  readonly once: <Kept>(make: () => Kept) => Kept;
  /** Runs a step on all the lines before they are joined, and only once however often it is asked for. */
  readonly revise: (step: (draft: Draft) => void) => void;
  /** Runs a pass once every cycle is known, and only once however often it is asked for. */
  readonly lastly: (pass: LastPass) => void;
}

interface Entry {
  readonly summary: string;
  /** A whole patch. It is shown in the reference and played by the tests. */
  readonly example: string;
  /** The built-in that does the same job for a number, offered when a shape is the wrong kind. */
  readonly numberTwin?: string;
  /** For each parameter that may name a file, the kind of file that a given text names, if any. Those are read before the build. */
  readonly files?: Readonly<Record<string, (text: string) => keyof FileKinds | undefined>>;
  /** How the jumps are built in a patch that names it. */
  readonly travels?: Travels;
  /** How solids are marked in a patch that names it. */
  readonly marking?: Marking;
}

/** All there is to know about a built-in. Without `params` it is a name, such as `t`, and is not called. */
export interface Builtin extends Entry {
  readonly params?: Readonly<Record<string, Parameter<unknown>>>;
  readonly build: (args: Record<string, unknown>, context: Context) => Value;
}

/** The records of one file, by name. */
export type Family = Readonly<Record<string, Builtin>>;

export type Builtins = ReadonlyMap<string, Builtin>;

export const gatherBuiltins = (families: readonly Family[]): Builtins =>
  new Map(families.flatMap(Object.entries<Builtin>));

type Arguments<Params> = {
  [Name in keyof Params]: Params[Name] extends Parameter<infer Read> ? Read : never;
};

export function builtin<Params extends Record<string, Parameter<unknown>>>(
  record: Entry & { params: Params; build: (args: Arguments<Params>, context: Context) => Value },
): Builtin {
  return record as unknown as Builtin;
}

export function named({ build, ...entry }: Entry & { build: (context: Context) => Value }): Builtin {
  return { ...entry, build: (_, context) => build(context) };
}
