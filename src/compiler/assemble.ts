// Joins the lines of a patch into its outputs, and fills in what waited for the whole: the cycle, the tempo and the seeds.
import { add, clamp, max, mul } from '../graph/arithmetic';
import { beats, cycleAt, join, retime, TEMPO, travels } from '../graph/cycle';
import { marking } from '../graph/marks';
import { NodeSet } from '../graph/node-map';
import { asPoint, point, type Shape, zipShapes } from '../graph/point';
import { discover, substitute } from '../graph/rewrite';
import { outsideSections } from '../graph/sections';
import { signal, type Signal } from '../graph/signal';
import type { Timeline } from '../graph/timeline';
import type { Assets, Draft, Line } from '../graph/value';
import { type Control, type Highlight, type LastPass, voiceOf } from '../library/builtin';
import { DEFAULT_BPM, DEFAULT_FREQ } from '../library/clock';
import type { Span } from '../syntax/diagnostic';
import { Seeds } from './seeds';

/** One voice of a pattern. The lane of that name gives the index of the word that is sounding, or -1. */
export interface PatternWords {
  readonly lane: string;
  readonly words: readonly Span[];
}

export interface Assembled {
  /** x, y and brightness; r, g and b if it is coloured; left and right if it is `heard`; then one for each of `lanes`. */
  readonly outputs: readonly Signal[];
  /** Counted whether or not the patch uses it, so that an edit can wait for it. */
  readonly beat: Signal;
  readonly coloured: boolean;
  /** Whether it has sound that is not drawn. */
  readonly heard: boolean;
  readonly oversample: number;
  readonly lanes: readonly string[];
  readonly assets: Assets;
  readonly patterns: readonly PatternWords[];
  readonly timeline: Timeline | undefined;
  readonly view: 'xy' | 'time';
}

/** What built-ins have asked to be done with the whole patch. */
export class Requests {
  readonly seeds = new Seeds();
  readonly highlights: Highlight[] = [];
  readonly revisions = new Set<(draft: Draft) => void>();
  readonly lastPasses = new Set<LastPass>();

  enclose(signals: readonly Signal[], section: number): Highlight[] {
    this.seeds.claim(new NodeSet(discover(signals)), section);
    return played(this.highlights, signals);
  }
}

interface Definitions {
  readonly freq: Signal | undefined;
  readonly bpm: Signal | undefined;
  readonly controls: readonly Control[];
}

export const emptyDraft = (): Draft => ({
  drawn: [],
  heard: [],
  settings: new Map(),
  assets: {},
  oversample: 1,
});

export function withCycle(signals: readonly Signal[], freq = signal(DEFAULT_FREQ)): Signal[] {
  return retime(signals, cycleAt(freq)) as Signal[];
}

export function withTempo(signals: readonly Signal[], bpm = signal(DEFAULT_BPM)): Signal[] {
  return signals.map(substitute(signals, new Map([[TEMPO, bpm]])));
}

/** The light of the lines that are numbers, each in its slot. */
export const dimmingOf = (drawn: readonly Line[]): Signal =>
  drawn.some((line) => line.light)
    ? asPoint(join(drawn.map((line) => line.light ?? signal(1)))).x
    : signal(1);

/** Those that reach an output other than through a section. A voice that is lit from several places gets one for them all. */
function played(highlights: readonly Highlight[], outputs: readonly Signal[]): Highlight[] {
  if (highlights.length === 0) return [];
  const used = new Set(outsideSections(outputs));
  const voices = new Map<string, Highlight>();
  for (const each of highlights.filter(({ user }) => used.has(user))) {
    const other = voices.get(voiceOf(each));
    voices.set(
      voiceOf(each),
      other && (other.inSections ?? each.inSections) ? { ...other, word: max(other.word, each.word) } : each,
    );
  }
  return [...voices.values()];
}

export function assemble(
  draft: Draft,
  { seeds, highlights, revisions, lastPasses }: Requests,
  { freq, bpm, controls }: Definitions,
): Assembled & { readonly followsTempo: () => boolean } {
  for (const revise of revisions) revise(draft);
  const { drawn, heard, settings, assets, oversample } = draft;
  const shape = drawn.length > 0 ? join(drawn.map((line) => line.shape)) : point(0, 0);
  const { x, y, brightness, lit, r, g, b, coloured } = asPoint(shape);
  // An empty patch is dark: a beam at rest would burn a spot.
  const light = [
    drawn.length > 0 ? mul(mul(brightness, lit), dimmingOf(drawn)) : 0,
    ...(coloured ? [r, g, b] : []),
  ].map((level) => clamp(level, 0, 1));
  const sound = asPoint(heard.reduce<Shape>((sum, line) => zipShapes(sum, line.shape, add), signal(0)));
  const sides = heard.length > 0 ? [sound.x, sound.y] : [];
  const cycled = withCycle([x, y, ...light, ...sides, ...settings.values()], freq);
  const highlighted = played(highlights, cycled);
  const words = withCycle(
    highlighted.map(({ word }) => word),
    freq,
  );
  let timed = withTempo([...cycled, ...words, beats()], bpm);
  if (travels) timed = travels.finish(timed, draft, (signals) => withTempo(withCycle(signals, freq), bpm));
  if (marking) timed = marking.finish(timed);
  const written = controls.flatMap(({ values }) => values);
  const unheard = timed.toSpliced(2 + light.length, sides.length);
  const passes = [...lastPasses].sort((p, q) => Number(!p.early) - Number(!q.early));
  const outputs = passes.reduce((last, pass) => pass(last, written), seeds.number(timed, unheard));
  const beat = outputs.pop()!;
  const patterns = highlighted.map(({ spans }, i) => ({ lane: `pattern ${i}`, words: spans }));
  return {
    outputs,
    beat,
    coloured,
    heard: heard.length > 0,
    oversample,
    lanes: [...settings.keys(), ...patterns.map(({ lane }) => lane)],
    assets,
    patterns,
    timeline: draft.timeline?.(),
    view: shape.type === 'number' ? 'time' : 'xy',
    followsTempo: () => discover(cycled).includes(TEMPO),
  };
}
