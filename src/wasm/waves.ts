// Finds the sums of steady waves, which `bank.ts` adds up in half the work.
import { NodeMap, NodeSet } from '../graph/node-map';
import { OPERATIONS } from '../graph/operations';
import { dependencies, isOscillator, type Signal, valueOf } from '../graph/signal';

/** How much of an oscillator's sine, and of its cosine, is in a sum. */
export type Waves = ReadonlyMap<Signal, { sin: number; cos: number }>;

type Weighted = readonly [node: Signal, weight: number];

/** Fewer are quicker added up in place. */
const FEWEST = 4;

/** A sine or a cosine, as its oscillator and the turns by which it leads that one's sine. */
function waveOf(node: Signal): { oscillator: Signal; lead: number } | undefined {
  if (node.kind !== 'operation' || (node.operation !== 'sin' && node.operation !== 'cos')) return undefined;
  const angle = node.inputs[0]!;
  const parts = angle.kind === 'operation' && angle.operation === 'add' ? angle.inputs : [angle];
  const oscillator = parts.find(isOscillator);
  const shift = valueOf(parts.find((part) => part.kind === 'constant') ?? (parts.length === 1 ? 0 : NaN))!;
  if (!oscillator || !Number.isFinite(shift)) return undefined;
  return { oscillator, lead: shift + (node.operation === 'cos' ? 0.25 : 0) };
}

/** The operands of a sum or of a constant multiple. */
function termsOf(node: Signal): readonly Weighted[] | undefined {
  if (node.kind !== 'operation') return undefined;
  const { operation } = node;
  const [p, q] = node.inputs as [Signal, Signal];
  if (operation === 'neg') return [[p, -1]];
  if (operation === 'add' || operation === 'sub')
    return [p, q].map((term, i) => [term, i === 1 && operation === 'sub' ? -1 : 1]);
  if (operation === 'mul' && p.kind === 'constant') return [[q, p.value]];
  if (operation === 'mul' && q.kind === 'constant') return [[p, q.value]];
  return operation === 'div' && q.kind === 'constant' ? [[p, 1 / q.value]] : undefined;
}

/** The largest sums that are made only of nodes which `may` be in one. `nodes` has inputs first. */
export function findWaves(
  nodes: readonly Signal[],
  outputs: readonly Signal[],
  may: (node: Signal) => boolean,
): Map<Signal, Waves> {
  const uses = new NodeMap<number>();
  for (const output of outputs) uses.set(output, 1);
  for (const node of nodes)
    for (const input of dependencies(node)) uses.set(input, (uses.get(input) ?? 0) + 1);

  const waves = new NodeSet();
  /** Those that no larger sum has taken in. One that has another use must be worked out, so none does. */
  const sums = new Set<Signal>();
  const isFree = ([term]: Weighted): boolean => waves.has(term) || (sums.has(term) && uses.get(term) === 1);
  for (const node of nodes) {
    if (!may(node)) continue;
    if (waveOf(node)) waves.add(node);
    const terms = termsOf(node);
    if (!terms?.every(isFree)) continue;
    for (const [term] of terms) sums.delete(term);
    sums.add(node);
  }
  return new Map(
    [...sums].map((sum) => [sum, gather(sum)] as const).filter(([, { size }]) => size >= FEWEST),
  );
}

function gather(sum: Signal): Waves {
  const waves = new Map<Signal, { sin: number; cos: number }>();
  const open: Weighted[] = [[sum, 1]];
  for (const [node, weight] of open) {
    for (const [term, factor] of termsOf(node) ?? []) open.push([term, weight * factor]);
    const wave = waveOf(node);
    if (!wave) continue;
    const { sin = 0, cos = 0 } = waves.get(wave.oscillator) ?? {};
    waves.set(wave.oscillator, {
      sin: sin + weight * OPERATIONS.cos(wave.lead),
      cos: cos + weight * OPERATIONS.sin(wave.lead),
    });
  }
  return waves;
}
