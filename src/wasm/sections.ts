// Lets the sections of `arrange` sleep. The nodes are grouped by the sections that need them, and a group's loops run only in
// blocks where one of those is playing.
import { NodeMap, NodeSet } from '../graph/node-map';
import { discover } from '../graph/rewrite';
import { isState, positionOf, sectionOf } from '../graph/sections';
import { dependencies, isOperation, Pace, type Signal, valueOf } from '../graph/signal';
import { blockBytes, load, SINGLE } from './format';
import { clear, type Code, control, f64, f64x2, i32, v128 } from './instructions';
import { FLOATS, VectorMaths } from './lanes';
import { BLOCK, CELL, HEADER, LINE, type State } from './layout';
import type { Module } from './module';
import { sweep } from './passes';
import type { Routine } from './routine';
import type { ValueLocations } from './values';

/** Nodes that run together, inputs first. */
export interface Run {
  /** The `within` of each section that needs them, in the order of making. With none they always run. */
  readonly sections: readonly Signal[];
  readonly nodes: readonly Signal[];
}

const ALWAYS: readonly Signal[] = [];

const keyOf = (sections: readonly Signal[]): string => sections.map(({ id }) => id).join();

/** As `sectionOf`, but only for a section whose bounds hold still, so that a test for each block can tell whether it plays. */
function sleeperOf(node: Signal): Signal | undefined {
  const section = sectionOf(node);
  return section?.inputs.every(({ pace }, i) => (pace === Pace.moving) === (i === 0)) ? section : undefined;
}

/** A `within` or a `during`. While its section sleeps, its buffer holds what it would give. */
const isMark = (node: Signal): boolean => !isState(node) && sleeperOf(node) !== undefined;

function union(first: readonly Signal[] | undefined, second: readonly Signal[]): readonly Signal[] {
  if (!first || first === second) return second;
  if (first === ALWAYS || second === ALWAYS) return ALWAYS;
  const added = second.filter((section) => !first.includes(section));
  return added.length === 0 ? first : [...first, ...added].sort((p, q) => p.id - q.id);
}

/** For each node, the sections that need it. The members of a serial group get the same. */
function findNeeds(
  nodes: readonly Signal[],
  roots: readonly Signal[],
  groups: NodeMap<readonly Signal[]>,
): NodeMap<readonly Signal[]> {
  const needs = new NodeMap<readonly Signal[]>();
  for (const root of roots) needs.set(root, ALWAYS);
  // What leads to a position must not wait for the test that reads it.
  const early = new NodeSet();
  discover(nodes.filter((node) => sleeperOf(node) === node).map(positionOf), early);
  const needOf = (node: Signal): readonly Signal[] | undefined => {
    const section = sleeperOf(node);
    if (!section) return isState(node) ? ALWAYS : needs.get(node);
    return isState(node) ? union(needs.get(node), [section]) : [section];
  };
  for (const node of nodes.toReversed()) {
    const group = groups.get(node) ?? [node];
    if (node !== group.at(-1)) continue;
    let need = group
      .map(needOf)
      .filter((each) => each !== undefined)
      .reduce(union);
    if (need.length > 1 && group.some((member) => early.has(member))) need = ALWAYS;
    for (const member of group) {
      for (const input of dependencies(member)) needs.set(input, union(needs.get(input), need));
      // The test reads it in every block. Inside another section it is a `during`, which rests below every bound.
      if (sleeperOf(member) === member) needs.set(positionOf(member), ALWAYS);
    }
    for (const member of group) needs.set(member, need);
  }
  return needs;
}

/** Cuts the moving nodes into as few runs as it readily can. The last always runs. */
export function findRuns(
  nodes: readonly Signal[],
  roots: readonly Signal[],
  groups: NodeMap<readonly Signal[]>,
): Run[] {
  if (!nodes.some((node) => isOperation(node, 'within'))) return [{ sections: ALWAYS, nodes }];
  const needs = findNeeds(nodes, roots, groups);
  const groupOf = (node: Signal): readonly Signal[] => groups.get(node) ?? [node];
  /** The first node of each group that must run before this one. */
  const earlier = (first: Signal): Signal[] =>
    [...groupOf(first).flatMap(dependencies), ...needs.get(first)!.map(positionOf)]
      .filter(({ pace }) => pace === Pace.moving)
      .map((node) => groupOf(node)[0]!)
      .filter((node) => node !== first);

  const firsts = nodes.filter((node) => groupOf(node)[0] === node);
  const users = new NodeMap<number>();
  for (const node of firsts.flatMap(earlier)) users.set(node, (users.get(node) ?? 0) + 1);
  /** By their sections: the groups whose users have all been placed. */
  const ready = new Map<string, Signal[]>([['', []]]);
  const release = (node: Signal): void => {
    const key = keyOf(needs.get(node)!);
    if (!ready.has(key)) ready.set(key, []);
    ready.get(key)!.push(node);
  };
  firsts.filter((node) => !users.has(node)).forEach(release);

  // From the outputs back. What several sections share waits until they have all had their turn.
  const runs: Run[] = [];
  const sharers = (key: string): number => (key ? key.split(',').length : Infinity);
  while (ready.size > 0) {
    const key =
      runs.length === 0 ? '' : [...ready.keys()].reduce((p, q) => (sharers(q) < sharers(p) ? q : p));
    const taken = ready.get(key)!;
    for (const node of taken) {
      for (const input of earlier(node)) {
        users.set(input, users.get(input)! - 1);
        if (users.get(input) === 0) release(input);
      }
    }
    ready.delete(key);
    runs.push({
      sections: key ? needs.get(taken[0]!)! : ALWAYS,
      nodes: taken.flatMap(groupOf).sort((p, q) => p.id - q.id),
    });
  }
  return runs.reverse();
}

/** The work of the costliest block: all that always runs, and the costliest section at each position. */
export function busiest(runs: readonly (Pick<Run, 'sections'> & { readonly work: number })[]): number {
  const ofSection = new Map<Signal | undefined, number>();
  for (const { sections, work } of runs)
    for (const section of sections.length > 0 ? sections : [undefined])
      ofSection.set(section, (ofSection.get(section) ?? 0) + work);
  const atPosition = new Map<Signal | undefined, number>();
  for (const [section, work] of ofSection) {
    const position = section && positionOf(section);
    atPosition.set(position, Math.max(atPosition.get(position) ?? 0, work));
  }
  return [...atPosition.values()].reduce((sum, work) => sum + work, 0);
}

/** The bytes of a section's flags. */
const FLAGS = {
  awake: 0,
  /** Whether what it gives has been set to its resting value. */
  rested: 4,
  /** The number of the first sample after the last block that it slept through. */
  sleptUntil: 8,
  size: 16,
} as const;

/** Writes the test that each section has in `render`, and puts the loops behind them. */
export class SectionTests {
  private readonly tests = new Map<Signal, { flags: number; routine: Routine }>();
  private readonly preparations = new Map<string, Module['prepare']>();
  private open = '';

  constructor(
    private readonly module: Module,
    private readonly values: ValueLocations,
  ) {
    this.preparations.set('', module.prepare);
  }

  /** Tells apart the runs that are in force at different times. */
  get key(): string {
    return this.open;
  }

  /** What is added to the module from here on runs only while one of these sections plays. */
  enter(sections: readonly Signal[]): void {
    const { module } = this;
    const key = keyOf(sections);
    if (key === this.open) return;
    if (this.open) module.render.write(control.end);
    const flags = sections.map((section) => i32.load(this.flagsOf(section) + FLAGS.awake));
    if (key) module.render.write(control.if(flags.reduce((any, flag) => i32.add(any, flag))));
    if (!this.preparations.has(key)) this.preparations.set(key, module.render.gap());
    module.prepare = this.preparations.get(key)!;
    this.open = key;
  }

  /** Once every loop is written, and so it is known what leaves each section through a buffer. */
  finish(nodes: readonly Signal[], states: ReadonlyMap<Signal, State>): void {
    const members = new Map([...this.tests.keys()].map((section) => [section, [] as Signal[]]));
    for (const node of this.tests.size > 0 ? nodes : []) members.get(sleeperOf(node)!)?.push(node);
    for (const [section, { flags, routine }] of this.tests) {
      const position = f64x2.loadSplat(HEADER.position * CELL);
      const { add, equal } = new VectorMaths('f64x2', routine, this.module.image);
      routine.write(
        i32.store(flags + FLAGS.awake, this.plays(section, routine)),
        control.if(i32.load(flags + FLAGS.awake)),
        i32.store(flags + FLAGS.rested, i32.constant(0)),
        // After an edit the states are those of the last program, which this one has not slept through.
        control.if(v128.anyTrue(equal(position, f64x2.loadSplat(flags + FLAGS.sleptUntil)))),
        ...members
          .get(section)!
          .filter(isState)
          .map((node) => reset(states.get(node)!)),
        control.end,
        control.else,
        f64x2.storeLane(0, flags + FLAGS.sleptUntil, add(position, BLOCK)),
        control.if(i32.isZero(i32.load(flags + FLAGS.rested))),
        i32.store(flags + FLAGS.rested, i32.constant(1)),
      );
      for (const mark of members.get(section)!.filter(isMark)) this.rest(mark, routine);
      routine.write(control.end, control.end);
    }
  }

  private flagsOf(section: Signal): number {
    const { module, tests } = this;
    if (!tests.has(section))
      tests.set(section, { flags: module.image.reserve(FLAGS.size), routine: module.append(module.render) });
    return tests.get(section)!.flags;
  }

  /** Whether any sample of the block may be in a section, going by the first and the last. */
  private plays({ inputs }: Signal, routine: Routine): Code {
    const { and, atMost, choose, hold, less } = new VectorMaths('f64x2', routine, this.module.image);
    const buffer = this.values.bufferFor(inputs[0]!);
    const [first, last] = [0, BLOCK - 1].map((i) =>
      hold(load(buffer, { f32x4: i32.constant(4 * i), f64x2: i32.constant(8 * i) }, SINGLE)[0]!),
    ) as [Code, Code];
    const [from, to] = inputs
      .slice(1)
      .map((bound) =>
        bound.kind === 'constant'
          ? this.module.image.splat(Float64Array, bound.value, bound)
          : f64x2.loadSplat(this.values.cellOf(bound)),
      ) as [Code, Code];
    const [unfinished, begun] = [hold(less(first, to)), hold(atMost(from, last))];
    const mayPlay = v128.anyTrue(
      choose(less(first, last), and(unfinished, begun), v128.or(unfinished, begun)),
    );
    const outer = this.tests.get(sleeperOf(inputs[0]!)!);
    return outer ? i32.and(mayPlay, i32.load(outer.flags + FLAGS.awake)) : mayPlay;
  }

  private rest(mark: Signal, routine: Routine): void {
    const resting = isOperation(mark, 'during') ? mark.inputs[2]! : undefined;
    for (const { type, address } of this.values.buffersOf(mark)) {
      const { array } = FLOATS[type];
      const vector = this.module.image.splat(array, resting ? valueOf(resting)! : 0, resting);
      sweep(routine, blockBytes(type), 16, (index) => routine.write(v128.store(address, vector, index)));
    }
  }
}

function reset({ kind, cell }: State): Code {
  const field = (name: keyof typeof LINE): Code => i32.load(cell * CELL + LINE[name] * 4);
  return kind === 'line'
    ? clear(field('address'), i32.shiftLeft(field('length'), i32.constant(2)))
    : f64.store(cell * CELL, f64.fromI32(i32.constant(0)));
}
