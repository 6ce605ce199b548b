import { buildPatch } from '../../../compiler';
import { Engine } from '../../../engine/engine';
import { Pace, valueOf } from '../../../graph/signal';
import { BUILTINS } from '../../../library';
import { LimitError, PatchError, type Span } from '../../../syntax/diagnostic';
import { compilePatch } from '../../../wasm/compile';
import { figure } from '../figure';
import { isolate } from './isolate';
import { type Frame, Probe, PROBE_RATE } from './probe';

/** What there is to show of an expression: its value if it holds still, or else a patch that draws it alone. */
export type Reading = { readonly value: string } | { readonly patch: string };

/** Nothing for a function, a list, text, or what does not compile. */
export function read(text: string, span: Span): Reading | undefined {
  const isolated = isolate(text, span);
  if (!isolated) return undefined;
  // Only a number or a point can be multiplied. So screen(…), which would compile, is refused too.
  const drawing = (suffix: string): string =>
    `${isolated.definitions}\n(${isolated.expression})${suffix} * 1`;
  try {
    const patch = drawing('');
    const { view, outputs } = buildPatch(patch, BUILTINS, []);
    const place = outputs.slice(0, view === 'time' ? 1 : 2);
    const depth = view === 'xy' ? buildPatch(drawing('.z'), BUILTINS, []).outputs[0]! : undefined;
    if (depth && valueOf(depth) !== 0) place.push(depth);
    if (place.some(({ pace }) => pace === Pace.moving)) {
      probeOf(patch);
      return { patch };
    }
    const parts = place.map((part, i) =>
      figure(valueOf(part) ?? firstSample(view === 'time' ? patch : drawing(`.${'xyz'[i]!}`))),
    );
    return { value: view === 'time' ? parts[0]! : `(${parts.join(', ')})` };
  } catch (error) {
    if (error instanceof PatchError || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The next frame of a patch that `read` gave. */
export function watch(patch: string, seconds: number): Frame {
  return probeOf(patch).advance(seconds);
}

let running: { readonly patch: string; readonly probe: Probe } | undefined;

function probeOf(patch: string): Probe {
  if (running?.patch !== patch) running = { patch, probe: new Probe(compilePatch(patch)) };
  return running.probe;
}

/** What depends on a control or on the sample rate is known only to an engine. */
function firstSample(patch: string): number {
  const engine = new Engine({ sampleRate: PROBE_RATE, fit: false });
  engine.load(compilePatch(patch));
  const [sample] = engine.render(1).x;
  return engine.nonFinite ? NaN : sample!;
}
