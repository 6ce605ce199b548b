import { buildResolved, noFiles } from '../../../compiler';
import type { FileOpener, Patch } from '../../../compiler/builder';
import { usesIn } from '../../../compiler/linking/uses';
import { Engine } from '../../../engine/engine';
import { Pace, valueOf } from '../../../graph/signal';
import { LimitError, PatchError, type Span } from '../../../syntax/diagnostic';
import { outlineOf } from '../../../syntax/outline';
import { Parser } from '../../../syntax/parse';
import { pathFrom } from '../../../syntax/paths';
import type { Name } from '../../../syntax/tree';
import { compilePatch, createLinker } from '../../../wasm/compile';
import { analyse, type Analysis, contains, needs } from '../analysis';
import { alone } from '../sources';
import { formatNumber } from '../wording';
import { Probe, PROBE_RATE, type ProbeFrame } from './probe';

/** What there is to show of an expression: its value if it holds still, or else a patch that draws it alone. */
export type ProbeResult = { readonly value: string } | { readonly patch: string };

/** Nothing for a function, a list, text, or what does not compile. */
export function read(
  text: string,
  span: Span,
  sources = alone(text),
  files = noFiles,
): ProbeResult | undefined {
  running = undefined;
  around = sources;
  openFile = files;
  const isolated = isolate(text, span);
  if (!isolated) return undefined;
  // Only a number or a point can be multiplied. So screen(…), which would compile, is refused too.
  const drawing = (suffix: string): string =>
    `${isolated.definitions}\n(${isolated.expression})${suffix} * 1`;
  try {
    const patch = drawing('');
    const { view, outputs } = graphOf(patch);
    const place = outputs.slice(0, view === 'time' ? 1 : 2);
    const depth = view === 'xy' ? graphOf(drawing('.z')).outputs[0]! : undefined;
    if (depth && valueOf(depth) !== 0) place.push(depth);
    if (place.some(({ pace }) => pace === Pace.moving)) {
      probeOf(patch);
      return { patch };
    }
    const parts = place.map((part, i) =>
      formatNumber(valueOf(part) ?? firstSample(view === 'time' ? patch : drawing(`.${'xyz'[i]!}`))),
    );
    return { value: view === 'time' ? parts[0]! : `(${parts.join(', ')})` };
  } catch (error) {
    if (error instanceof PatchError || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The next frame of a patch that `read` gave. */
export function watch(patch: string, seconds: number, files = noFiles): ProbeFrame {
  openFile = files;
  return probeOf(patch).advance(seconds);
}

/** Those of the last reading. The patch that it gives stands in the place of their `file`. */
let around = alone('');
let openFile = noFiles;

/** Texts come from the editor, where they may be newer than in the patch's files. */
const open: FileOpener = (kind, name, span) => {
  const path = pathFrom(around.file, name);
  const text = kind === 'source' ? around.texts.get(path) : undefined;
  return text === undefined ? openFile(kind, path, span) : ({ contents: { text }, warnings: [] } as never);
};

const parser = new Parser();
const graphOf = (text: string): Patch =>
  buildResolved(createLinker(open, parser).resolveText(text), [], { openFile: open });
const compile = (text: string): ReturnType<typeof compilePatch> => compilePatch(text, open, parser);

let running: { readonly patch: string; readonly probe: Probe } | undefined;

function probeOf(patch: string): Probe {
  if (running?.patch !== patch) running = { patch, probe: new Probe(compile(patch)) };
  return running.probe;
}

/** What depends on a control or on the sample rate is known only to an engine. */
function firstSample(patch: string): number {
  const engine = new Engine({ sampleRate: PROBE_RATE, fit: false });
  engine.load(compile(patch));
  const [sample] = engine.render(1).x;
  return engine.nonFinite ? NaN : sample!;
}

/** An expression taken out of its patch. */
interface Isolated {
  /** All that it needs, and nothing else: a mistake or a heavy shape elsewhere makes no difference. */
  readonly definitions: string;
  readonly expression: string;
}

/**
 * What a span of a patch stands for. The name of a function stands for its call, and a call after `|>`
 * for all that leads up to it. There is nothing for what has no value alone, such as a parameter.
 */
function isolate(text: string, selected: Span): Isolated | undefined {
  const analysis = analyse(text);
  const { statements, nodes, bindings, definitions } = analysis;
  const span = widen(analysis, text, selected);
  const home = span && statements.find((statement) => contains(statement, span));
  if (!span || !home) return undefined;

  const own = home.kind === 'definition' ? home.name : undefined;
  const named = own?.start === span.start ? own : undefined;
  const names = named
    ? [named]
    : nodes.filter((node): node is Name => node.kind === 'name' && contains(span, node));
  const binders = names.flatMap((name) => bindings.get(name) ?? []);
  if (binders.some((binder) => !definitions.has(binder) && !contains(span, binder))) return undefined;

  // A clock does not drive its own definition.
  const clocks = [...definitions.values()]
    .map(({ name }) => name)
    .filter((name) => /^(freq|bpm)$/.test(name.name) && name !== own);
  const needed = [...needs(analysis, [...names, ...clocks])];
  // Within its own definition a name means the built-in, which it would not if the definition came along.
  const shadowed = !named && names.some((name) => name.name === own?.name && !bindings.get(name));
  if (shadowed && needed.some(({ name }) => name === own)) return undefined;

  const written = ({ start, end }: Span): string => text.slice(start, end);
  const uses = usesIn(statements, undefined).map(({ statement }) => statement);
  return { definitions: [...uses, ...needed].map(written).join('\n'), expression: written(named ?? span) };
}

/** The whole tokens that are selected, and as much round them as gives them their meaning. */
function widen({ nodes }: Analysis, text: string, selected: Span): Span | undefined {
  const outline = outlineOf(text);
  const touched = outline
    .tokensAt(selected)
    .filter(({ start, end }) => start < selected.end && end > selected.start);
  const [first, last] = [touched[0], touched.at(-1)];
  if (!first || !last || first.start < selected.start || last.end > selected.end) return undefined;

  const starts = nodes.filter(({ start }) => start === first.start);
  const isHead = outline.statementAt(first.start)?.name?.start === first.start;
  // Labels, fields and parameters begin no expression.
  if (!isHead && starts.every(({ kind, end }) => kind === 'function' && end > last.end)) return undefined;
  const call = starts.find((node) => node.kind === 'call' && node.callee.kind === 'name');
  if (call?.kind !== 'call') return { start: first.start, end: last.end };
  return { start: Math.min(first.start, call.args[0]?.start ?? Infinity), end: Math.max(last.end, call.end) };
}
