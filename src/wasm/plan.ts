import type { Patch } from '../compiler/builder';
import { MAX_WORK } from '../compiler/limits';
import { type NodeMap, NodeSet } from '../graph/node-map';
import type { Ranges } from '../graph/ranges';
import { positionOf } from '../graph/sections';
import { dependencies, isOscillator, Pace, type Signal } from '../graph/signal';
import { type Fault, warning } from '../syntax/diagnostic';
import { checkWork, costOf } from './budget';
import type * as lines from './delay';
import { NARROW, SINGLE, type VectorFormat, WIDE } from './format';
import type * as frames from './frames';
import { type GuardedStep, placeGuards } from './guards';
import type * as occlusion from './occlusion';
import type * as outlines from './outline';
import { findExposed, findForgiving, findPrecision, isSine } from './precision';
import type * as sleeping from './sections';
import { Settled } from './settled';
import { cutStage, findSerialGroups, findStages, type Stage } from './stages';
import { findWaves, type Waves } from './waves';

/** How each node is worked out. This is the part of a plan that the numbers in a patch can change. */
export interface Choices {
  /** The limit on work depends on it. */
  readonly oversample: number;
  /** For each node that must run sample by sample, all those that must run in step with it. */
  readonly serial: NodeMap<Signal[]>;
  /** The nodes whose last bit can matter to nothing. */
  readonly forgiving: NodeSet;
  /** The nodes in which even the last of 64 bits may show. */
  readonly delicate: NodeSet;
  readonly banks: ReadonlyMap<Signal, Waves>;
  /** The constant or the earlier node that this one always equals, or else itself. */
  readonly resolve: (node: Signal) => Signal;
  readonly formatOf: (node: Signal) => VectorFormat;
  /** Whether a node is sure to be finite, and never negative. A phase with such a frequency needs fewer precautions. */
  readonly isForward: (node: Signal) => boolean;
}

/** What runs when, and in how many bits. */
export interface Plan extends Choices {
  /** Inputs first. */
  readonly steady: readonly Signal[];
  /** The last is not serial, and always runs. */
  readonly loops: readonly (Pick<sleeping.Run, 'sections'> &
    Omit<Stage, 'nodes'> & {
      readonly steps: readonly GuardedStep[];
    })[];
  /** Vector operations for four samples. */
  readonly work: number;
  /** The phases whose whole turns matter. */
  readonly exposed: NodeSet;
}

/** Studies all the moving nodes, of which `roots` are read from outside. Its result takes the place of `findStages`. */
export type Staging = (
  moving: readonly Signal[],
  roots: readonly Signal[],
  choices: Choices,
) => (nodes: readonly Signal[]) => Stage[];

/** The parts of the back end that no core built-in needs. They load with the first family, so the first picture does without them. */
export interface Extras
  extends
    Pick<typeof lines, 'delay' | 'longDelay'>,
    Pick<typeof frames, 'stored'>,
    Pick<typeof outlines, 'outline'>,
    Pick<typeof occlusion, 'blocked'>,
    Pick<typeof sleeping, 'findRuns' | 'busiest' | 'SectionTests'> {
  /** Only music gains by it, and the samples are the same without it. */
  readonly staging?: Staging | undefined;
}

/** V8's optimiser takes longer than in proportion over a longer function. */
export const MAX_ROUTINE = 400;

/** Whether a node is read from its oscillator's phasor, and so does not need the phase. */
export const readsPhasor = (node: Signal, format: VectorFormat): boolean =>
  format === NARROW && isSine(node) && isOscillator(node.inputs[0]!);

export function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

export function plan(
  patch: Patch,
  nodes: readonly Signal[],
  ranges: Ranges,
  warnings: Fault[] = [],
  choices = choose(patch, nodes, ranges),
  extras?: Extras,
): Plan {
  const fine = extras?.staging && schedule(patch, nodes, choices, extras, extras.staging);
  if (fine && fine.work * patch.oversample <= MAX_WORK) return fine;
  const thorough = schedule(patch, nodes, choices, extras);
  if (thorough.work * patch.oversample <= MAX_WORK) return thorough;
  const rough = schedule(patch, nodes, choose(patch, nodes, ranges, false), extras);
  checkWork(patch.span, rough.work, patch.oversample);
  const message =
    'This is too much to work out in 64 bits wherever it needs them, ' +
    'so it may be inexact where it is steep, as near a division by 0. Add fewer shapes together.';
  warnings.push(warning(patch.span, message));
  return rough;
}

export function choose(patch: Patch, nodes: readonly Signal[], ranges: Ranges, thorough = true): Choices {
  const moving = nodes.filter(({ pace }) => pace === Pace.moving);
  const groups = findSerialGroups(moving);
  const { wide, delicate } = findPrecision(nodes, ranges, (node) => groups.has(node), thorough);
  const formatOf = (node: Signal): VectorFormat =>
    node.pace < Pace.moving || groups.has(node) ? SINGLE : wide.has(node) ? WIDE : NARROW;
  const settled = new Settled(nodes, ranges);
  const forgiving = findForgiving(nodes, patch.outputs, settled);
  const banks = findWaves(
    moving,
    patch.outputs,
    (node) => formatOf(node) === NARROW && (forgiving.has(node) || !isSine(node)),
  );
  return {
    oversample: patch.oversample,
    serial: groups,
    forgiving,
    delicate,
    banks,
    resolve: settled.resolve,
    isForward: settled.isForward,
    formatOf,
  };
}

function schedule(
  patch: Patch,
  nodes: readonly Signal[],
  choices: Choices,
  extras?: Extras,
  staging?: Staging,
): Plan {
  const { banks, resolve, formatOf } = choices;
  const moving = nodes.filter(({ pace }) => pace === Pace.moving);
  const operandsOf = (node: Signal): readonly Signal[] => {
    if (resolve(node) !== node) return [resolve(node)];
    return banks.has(node) || readsPhasor(node, formatOf(node)) ? [] : dependencies(node);
  };
  const workOf = (node: Signal): number => banks.get(node)?.size ?? costOf(node, formatOf(node));

  const needed = new NodeSet(isOscillator(patch.beat) ? patch.outputs : [patch.beat, ...patch.outputs]);
  const stagesOf =
    staging?.(moving, needed.values(), choices) ?? ((some) => findStages(some, choices.serial));
  const loops: Plan['loops'][number][] = [];
  const works = [];
  const runs = extras?.findRuns(moving, needed.values(), choices.serial) ?? [{ sections: [], nodes: moving }];
  const stages = runs.flatMap(({ sections, nodes: run }) =>
    stagesOf(run).map((stage) => ({ ...stage, sections })),
  );
  for (const { serial, nodes: members, sections, write } of stages.toReversed()) {
    if (members.length === 0 && loops.length > 0 && !write) continue;
    for (const section of sections) needed.add(positionOf(section));
    const { steps, work } = serial
      ? {
          steps: members.map((node) => ({ node, guards: [] })),
          work: members.reduce((sum, node) => sum + workOf(node), 0),
        }
      : placeGuards(members, needed, operandsOf, workOf);
    for (const { node } of steps) for (const operand of operandsOf(node)) needed.add(operand);
    const pieces =
      serial || steps.length === 0
        ? [steps]
        : cutStage(steps, formatOf, workOf).flatMap((piece) => chunks(piece, MAX_ROUTINE));
    loops.push(...pieces.map((piece) => ({ serial, sections, write, steps: piece })).reverse());
    works.push({ sections, work });
  }

  const steady = nodes.filter(({ pace }) => pace === Pace.fixed || pace === Pace.steady);
  const exposed = findExposed(moving, [patch.beat, ...patch.outputs]);
  const work = extras?.busiest(works) ?? works.reduce((sum, each) => sum + each.work, 0);
  return { ...choices, steady, loops: loops.reverse(), work, exposed };
}
