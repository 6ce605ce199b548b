// Tells the timeline where the sections and the keys are. A mark is a pending node on the way to the outputs, so it is carried into
// each section that plays it, and one that is not played is never finished.
import { div, mul } from '../../graph/arithmetic';
import { TEMPO } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import { discover, rewrite } from '../../graph/rewrite';
import { isOperation, Pace, signal, type Signal } from '../../graph/signal';
import type { Arrangement, KeyTrack, Timeline } from '../../graph/timeline';
import type { Draft } from '../../graph/value';
import type { Context } from '../builtin';
import { pending } from '../kernels/pending';
import {
  BEATS_IN_BAR,
  isBeat,
  progress,
  sectionDepth,
  sectionEnd,
  sectionLength,
  sectionStart,
} from './clock';

/** The marks of one patch, by their contents. */
class Marks {
  readonly arrangements = new Map<string, Arrangement>();
  readonly keys = new Map<string, KeyTrack>();
  bpm: number | undefined;

  readonly publish = (draft: Draft): void => void (draft.timeline = () => this.timeline());

  private timeline(): Timeline | undefined {
    if (this.arrangements.size + this.keys.size === 0) return undefined;
    const arrangements = [...this.arrangements.values()].sort(
      (p, q) => p.depth - q.depth || p.starts[0]! - q.starts[0]! || p.span.start - q.span.start,
    );
    const ends = arrangements
      .filter(({ depth, loops }) => depth === 0 && !loops)
      .map(({ starts }) => starts.at(-1)!);
    const { bpm } = this;
    const seconds = bpm && ends.length > 0 ? (Math.max(...ends) * BEATS_IN_BAR * 60) / bpm : undefined;
    return { arrangements, keys: [...this.keys.values()], bpm, seconds };
  }
}

const newMarks = (): Marks => new Marks();

/** `carrier` itself. If it is played and all the `facts` hold still, `record` gets their values. */
function marked(
  context: Context,
  carrier: Signal,
  facts: readonly Signal[],
  record: (values: number[], marks: Marks) => void,
): Signal {
  const marks = context.once(newMarks);
  context.revise(marks.publish);
  return pending(context, 1, [carrier, TEMPO, ...facts], ([same, ...rest], { writtenRangeOf }) => {
    const [bpm, ...values] = rest.map((each) => (each.pace < Pace.moving ? writtenRangeOf(each)[0] : NaN));
    marks.bpm = bpm! > 0 ? bpm : undefined;
    if (!values.some(Number.isNaN)) record(values, marks);
    return [same!];
  })[0]!;
}

/** `starts` are in beats, and end with the beat at which the last section ends. */
export function markArrangement(
  context: Context,
  clock: Signal,
  starts: readonly Signal[],
  loops: boolean,
): Signal {
  const { span, spanOf } = context;
  const facts = [sectionDepth(context), sectionStart(context), sectionEnd(context), ...starts];
  return marked(context, clock, facts, ([depth, origin, end, ...beats], { arrangements }) => {
    const arrangement = {
      span,
      sectionsSpan: spanOf('sections'),
      barsSpan: spanOf('bars'),
      starts: beats.map((beat) => (origin! + beat) / BEATS_IN_BAR),
      loops,
      depth: depth!,
      until: end! / BEATS_IN_BAR,
    };
    arrangements.set(JSON.stringify(arrangement), arrangement);
  });
}

const isClock = (node: Signal): boolean => node.kind === 'time' || isBeat(node) || progress.is(node);

/** Bars at which a position is tried, to see whether it rises evenly. */
const TRIALS = [0, 1, 7];

export function markKeys(context: Context, position: Signal, at: readonly number[]): Signal {
  const nodes = discover([position], undefined, (node) => (isClock(node) ? [] : node.inputs))
    .filter(({ pace }) => pace === Pace.moving)
    .sort((p, q) => p.id - q.id);
  const isSum = nodes.every((node) => isClock(node) || isOperation(node, 'add', 'sub', 'mul', 'div', 'neg'));
  if (nodes.length === 0 || !isSum) return position;

  const atBar = (bar: number): Signal => {
    const beat = signal(bar * BEATS_IN_BAR);
    return rewrite(nodes, (node, inputs) => {
      if (node.kind === 'time') return div(mul(beat, 60), TEMPO);
      if (progress.is(node)) return div(beat, sectionLength(context));
      return isBeat(node) ? beat : rebuild(node, inputs);
    })(position);
  };
  const { span, spanOf } = context;
  const facts = [sectionStart(context), ...TRIALS.map(atBar)];
  return marked(context, position, facts, ([origin, first, second, third], { keys }) => {
    const slope = second! - first!;
    if (!(slope > 0 && Math.abs((third! - first!) / slope - TRIALS[2]!) < 1e-6)) return;
    const track = {
      span,
      atSpan: spanOf('at'),
      at,
      offset: origin! / BEATS_IN_BAR - first! / slope,
      scale: 1 / slope,
    };
    keys.set(JSON.stringify(track), track);
  });
}
