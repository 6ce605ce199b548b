// Slots with a travel between them. A piece is drawn whole in what is left of its slot, and then holds its end while the beam
// is eased to the start of the next. That takes two places at once, so a piece is built again for its start.
import { add, div, equal, floor, fract, less, min, mod, mul, not, select, sub } from '../../graph/arithmetic';
import { pickShape } from '../../graph/choice';
import { spend } from '../../graph/counters';
import { CURRENT, type Cycle, type DrawSlot, placeholder } from '../../graph/cycle';
import { rebuild } from '../../graph/fold';
import { marking } from '../../graph/marks';
import { NodeMap, NodeSet } from '../../graph/node-map';
import { areNumbers, asPoint, blend, isPlace, type Shape } from '../../graph/point';
import { rangeOf } from '../../graph/ranges';
import { dependents, discover, reachable, substitute } from '../../graph/rewrite';
import { signal, type Signal, valueOf } from '../../graph/signal';
import { mapSignals, signalsOf } from '../../graph/value';
import { litWhere } from './jumps';
import { between, END, Layout, outsideTravel, type Progress, weighted } from './travel';

export interface Slots extends Progress {
  /** The piece that the travel goes to. */
  readonly next: Signal;
  /** Of the piece that is being drawn. */
  readonly cycle: Cycle;
  /** The cycle that was cut. */
  readonly outer: Cycle;
}

type Fillings = ReadonlyMap<Signal, Signal>;

const PARTS = ['position', 'speed', 'phase', 'travel', 'closes'] as const;

/** For `hide`, each piece is where it is drawn, and not where a travel has got to. */
export const marked = (progress: Progress, count: Signal): Progress =>
  marking
    ? {
        ...progress,
        index: marking.slot(progress.index, count),
        travelling: marking.assuming(progress.travelling, 0),
      }
    : progress;

function equalSlots(count: Signal, outer: Cycle, room?: Signal): Slots {
  const layout = new Layout(count, count, outer, room);
  const slot = add(1, layout.gap);
  const scaled = mul(layout.gone, div(1, slot));
  const index = floor(scaled);
  const goesOn = less(add(index, 1), count);
  const { along, ...travel } = layout.within(mul(fract(scaled), slot), 1, equal(index, 0), not(goesOn));
  return {
    ...marked({ ...travel, index }, count),
    next: mul(add(index, 1), goesOn),
    cycle: {
      ...outer,
      position: min(along, END),
      speed: mul(outer.speed, layout.span),
      travel: mul(outer.travel, layout.span),
      closes: mul(outer.closes, not(less(1, count))),
    },
    outer,
  };
}

/** A piece's cycle as it will be when the travel arrives. By then the oscillator has gone round, if these slots end with it. */
function onArrival({ cycle, next, outer }: Slots): Cycle {
  const goesRound = mul(equal(next, 0), equal(sub(outer.position, outer.phase), 0));
  return { ...cycle, position: signal(0), phase: sub(cycle.phase, goesRound) };
}

const remembers = ({ kind }: Signal): boolean => kind === 'feedback' || kind === 'delay' || kind === 'phase';

/** Shapes on the placeholders of a cycle and an index, to be built for more than one place in their slots. */
class Pieces {
  /** The cycle of the piece that is being drawn. */
  readonly cycle: Cycle;
  /** Filters and the like that follow the cycle. Every place reads the one that the piece being drawn feeds. */
  private readonly memory: NodeSet;
  private readonly remembered: (node: Signal) => Signal;

  constructor(
    shapes: readonly Shape[],
    private readonly open: Cycle,
    slots: Slots,
    private readonly index = placeholder(),
  ) {
    const nodes = reachable(shapes.flatMap(signalsOf));
    const moving = dependents(nodes, [open.position]);
    // What a filter is fed must not jump between one piece and the next, so it closes by itself.
    this.cycle = moving.values().some(remembers) ? { ...slots.cycle, closes: signal(1) } : slots.cycle;
    const fillings = this.fillings(this.cycle, slots.index);
    const filled = dependents(nodes, [...fillings.keys()]);
    const states = filled.values().filter(remembers);
    const lastSamples = discover(states).filter((node) => node.kind === 'previous' && filled.has(node));
    this.memory = new NodeSet([...states, ...lastSamples]);
    this.remembered = substitute(states, fillings);
  }

  at(shapes: readonly Shape[], { position, phase }: Cycle, index: Signal): Shape[] {
    const images = new NodeMap<Signal>();
    const imageOf = (node: Signal): Signal => images.get(node) ?? node;
    const fillings = this.fillings({ ...this.cycle, position, phase }, index);
    const nodes = reachable(shapes.flatMap(signalsOf));
    spend(nodes.length / 4);
    for (const node of nodes) {
      const image = this.memory.has(node) ? this.remembered(node) : fillings.get(node);
      if (image) images.set(node, image);
      else if (node.inputs.some((input) => images.has(input)))
        images.set(node, rebuild(node, node.inputs.map(imageOf)));
    }
    return shapes.map((shape) => mapSignals(shape, imageOf));
  }

  private fillings(cycle: Cycle, index: Signal): Fillings {
    const pairs = PARTS.map((part) => [this.open[part], cycle[part]] as const);
    return new Map([...pairs.filter(([from, to]) => from !== to), [this.index, index]]);
  }
}

/** A shape's place without its light, which is not needed where the beam is dark. */
const placeOf = (shape: Shape): Shape =>
  shape.type === 'number'
    ? shape
    : blend([shape], ([each], channel) => (isPlace(channel) ? each! : signal(1)));

/** Draws the pieces from one graph. There are up to `most` of them. */
export function alongSlots(slots: Slots, most: number, draw: DrawSlot): Shape {
  const open: Cycle = {
    frequency: slots.cycle.frequency,
    position: placeholder(0, 1),
    speed: placeholder(),
    phase: placeholder(),
    travel: placeholder(0),
    closes: placeholder(0, 1),
  };
  const index = placeholder(0, most - 1);
  const shape = draw(open, index);
  const pieces = new Pieces([shape], open, slots, index);
  const both = [
    ...pieces.at([shape], slots.cycle, slots.index),
    ...pieces.at([placeOf(shape)], onArrival(slots), slots.next),
  ];
  const toward = ([from, to]: readonly Signal[]): Signal =>
    from === to ? from! : select(slots.travelling, between(from!, to!, slots.amount), from!);
  if (areNumbers(both)) return toward(both);
  return litWhere(
    blend(both, (signals, channel) => (isPlace(channel) ? toward(signals) : signals[0]!)),
    outsideTravel(slots),
  );
}

export function inEasedSlots(count: Signal, draw: DrawSlot, cycle: Cycle, room?: Signal): Shape {
  if (valueOf(count) === 1 && !room) return draw(cycle, signal(0));
  return alongSlots(equalSlots(count, cycle, room), rangeOf(count)[1], draw);
}

/**
 * Draws pieces that each have a graph. A travel always joins an even piece to an odd one, so one choice among each kind
 * gives both its ends, and no piece is built twice or worked out while it is not wanted. Only the way back to the
 * first piece from an even one needs a third.
 */
export function joinEased(given: readonly Shape[], count: Signal): Shape {
  const solid = given.some((shape) => shape.type === 'point' && shape.solid);
  const shapes = areNumbers(given) ? given : given.map((shape) => asPoint(shape, solid));
  const slots = equalSlots(count, CURRENT);
  const { index, next, cycle } = slots;
  const pieces = new Pieces(shapes, CURRENT, slots);
  const arrival = onArrival(slots);
  const amount = select(slots.travelling, slots.amount, 0);
  const alternates = valueOf(mod(count, 2)) === 0;
  const back = alternates ? signal(0) : mul(amount, equal(next, 0));

  const odd = mod(index, 2);
  const sides = [not(odd), odd].map((drawing, parity) => {
    const own = shapes.filter((_, i) => i % 2 === parity);
    const place = {
      ...cycle,
      position: mul(cycle.position, drawing),
      phase: select(drawing, cycle.phase, arrival.phase),
    };
    const which = floor(mul(select(drawing, index, next), 0.5));
    return {
      shape: pickShape(pieces.at(own, place, index), which, 'slot'),
      weight: select(drawing, sub(1, amount), sub(amount, back)),
    };
  });
  if (!alternates) sides.push({ shape: pieces.at([placeOf(shapes[0]!)], arrival, index)[0]!, weight: back });
  const all = weighted(
    sides.map(({ shape }) => shape),
    sides.map(({ weight }) => weight),
  );
  return litWhere(all, outsideTravel(slots));
}
