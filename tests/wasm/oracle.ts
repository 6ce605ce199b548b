// The graph as it was written, one float64 sample at a time: no sharing, no oscillators, no vectors.
import { buildPatch } from '../../src/compiler';
import { reachable } from '../../src/graph/rewrite';
import { Pace } from '../../src/graph/signal';
import { BUILTINS } from '../../src/library';

const fract = (x: number) => x - Math.floor(x);
const choose = (condition: number, yes: number, no: number) => (condition ? yes : no);

const FORMULAS: Record<string, (...operands: number[]) => number> = {
  add: (p, q) => p + q,
  sub: (p, q) => p - q,
  mul: (p, q) => p * q,
  div: (p, q) => p / q,
  mod: (p, q) => p - q * Math.floor(p / q),
  neg: (p) => -p,
  sin: (turns) => Math.sin(2 * Math.PI * turns),
  cos: (turns) => Math.cos(2 * Math.PI * turns),
  less: (p, q) => Number(p < q),
  atMost: (p, q) => Number(p <= q),
  equal: (p, q) => Number(p === q),
  fract,
  select: choose,
  slot: choose,
  during: choose,
};

/** How near a jump a value may be before rounding could put it on either side. */
const NEAR = 1e-5;
const nearWhole = (x: number) => Math.abs(x - Math.round(x)) < NEAR;

function isOnEdge(operation: string, p: number, q: number): boolean {
  if (operation === 'floor' || operation === 'fract') return nearWhole(p);
  if (operation === 'mod') return nearWhole(p / q) || Math.abs(p - q * Math.round(p / q)) < NEAR / 10;
  if (operation === 'atan2') return Math.abs(p) < NEAR && q < NEAR;
  return ['less', 'atMost', 'equal'].includes(operation) && Math.abs(p - q) < NEAR;
}

function noise(seed: number, n: number): number {
  const [low, high] = new Int32Array(Float64Array.of(seed).buffer);
  const mix = (word: number) => {
    word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return word ^ (word >>> 16);
  };
  return ((mix(mix((n + Math.imul(low, 0x9e3779b9)) | 0) ^ high) >> 8) + 0.5) / 2 ** 23;
}

/** The samples of each output. One that rounding could tip across a jump, or that remembers such a one, is NaN. */
export const interpret = (text: string, rate: number, count: number) => run(text, rate, count, 0).outputs;

/** The samples of X, with NaN also where float64 itself cannot decide: where some node moves when all are blurred. */
export function interpretSteep(text: string, rate: number, count: number): Float64Array {
  const [exact, ...others] = [0, 1e-12, -2e-12].map((blur) => run(text, rate, count, blur));
  const isFirm = (n: number) =>
    exact.nodes.every((samples, node) => {
      const size = Math.max(1, Math.abs(samples[n]));
      const inRange = size < 1e30 && (samples[n] === 0 || Math.abs(samples[n]) > 1e-300);
      return inRange && others.every(({ nodes }) => Math.abs(nodes[node][n] - samples[n]) < 1e-5 * size);
    });
  return exact.outputs[0].map((value, n) => (isFirm(n) ? value : NaN));
}

/** `blur` moves each result by up to that share. A negative one also makes 0 of what nearly cancels. */
function run(text: string, rate: number, count: number, blur: number) {
  const { outputs, controls } = buildPatch(text, BUILTINS, []);
  const settings = controls.flatMap(({ values }) => values);
  const nodes = reachable(outputs);
  const history = new Map(nodes.map((node) => [node, new Float64Array(count)]));

  // Whole numbers that come from rounding or comparing are exact in any precision.
  const exact = new Set();
  for (const node of nodes) {
    const operation = node.kind === 'operation' ? node.operation : node.kind;
    const passes = ['add', 'sub', 'mul', 'neg', 'mod', 'min', 'max', 'select', 'slot', 'previous'].includes(
      operation,
    );
    const whole =
      node.kind === 'constant'
        ? Number.isInteger(node.value)
        : ['floor', 'less', 'atMost', 'equal'].includes(operation);
    if (whole || (passes && node.inputs.every((input) => exact.has(input)))) exact.add(node);
  }

  /** Gives a node's sample n, once its inputs have theirs. */
  const formulaOf = (node): ((n: number) => number) => {
    const [p, q, r] = node.inputs.map((input) => history.get(input));
    switch (node.kind) {
      case 'constant':
        return () => node.value;
      case 'control':
        return () => settings[node.index];
      case 'rate':
        return () => rate;
      case 'time':
        return (n) => n / rate;
      case 'noise':
        return (n) => noise(p[n], n);
      case 'table':
        return (n) => node.values[p[n]] ?? NaN;
      case 'previous':
        return (n) => p[n - 1] ?? 0;
      case 'feedback':
        return (n) => {
          const last = history.get(node.loop.source)[n - 1] ?? 0;
          // A loop that is tiny or huge is let go, at the end of some block.
          if (blur !== 0 && Math.abs(last) < 1e-30) return 0;
          return Math.abs(last) > 2 ** 53 ? NaN : last;
        };
      case 'phase': {
        let next = 0;
        return (n) => {
          const cycles = next;
          next += p[n] / rate;
          return ['beat', 'count'].includes(node.role)
            ? cycles
            : cycles !== 0 && nearWhole(cycles)
              ? NaN
              : fract(cycles);
        };
      }
      case 'delay': {
        const line = new Float64Array(count);
        return (n) => {
          const place = n - Math.max(0, q[n] * rate);
          line[n] = p[n];
          const [before, after] = [Math.floor(place), Math.ceil(place)].map((i) => (i < 0 ? 0 : line[i]));
          const late = before + (after - before) * fract(place);
          if (r[n] !== 0) line[n] += r[n] * late;
          return late;
        };
      }
    }
    const { operation, inputs, pace } = node;
    const formula = FORMULAS[operation] ?? Math[operation];
    const rounded = pace === Pace.moving && !inputs.every((input) => exact.has(input));
    return (n) => {
      if (Number.isNaN(p[n]) || (rounded && isOnEdge(operation, p[n], q?.[n]))) return NaN;
      if (operation === 'within')
        return [q, r].some((edge) => p[n] !== 0 && isOnEdge('less', p[n], edge[n]))
          ? NaN
          : Number(q[n] <= p[n] && p[n] < r[n]);
      if (formula === choose) return choose(p[n], q[n], r[n]);
      if (!q) return formula(p[n]);
      return Number.isNaN(q[n]) ? NaN : formula(p[n], q[n]);
    };
  };

  const blurred = (node, place: number) => {
    const formula = formulaOf(node);
    if (blur === 0 || node.pace < Pace.moving || exact.has(node)) return formula;
    const isAbsolute = node.kind === 'phase' || ['sin', 'cos'].includes(node.operation);
    const first = ['add', 'sub'].includes(node.operation) ? history.get(node.inputs[0]) : undefined;
    return (n: number) => {
      const value = formula(n);
      if (first && Math.abs(value) < -1000 * blur * Math.abs(first[n])) return 0;
      return value + blur * noise(place + blur, n) * (isAbsolute ? 1 : value);
    };
  };

  const steps = nodes.map((node, place) => ({ samples: history.get(node), formula: blurred(node, place) }));
  for (let n = 0; n < count; n++) for (const { samples, formula } of steps) samples[n] = formula(n);
  return { outputs: outputs.map((output) => history.get(output)), nodes: [...history.values()] };
}
