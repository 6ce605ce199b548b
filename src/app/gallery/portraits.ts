// Each example's picture is made here, by the engine and the scope, so none can go stale.
import { Engine } from '../../engine/engine';
import { Scope } from '../../scope';
import { compileInStudio } from '../embed/studio';
import { screenOptions } from '../screen-options';
import { exampleFiles } from './examples';

export const SIDE = 280;
const RATE = 48_000;
/** Seconds: the moment shown, just after a beat at the usual tempo, and how long is played before it. */
const [MOMENT, RUN_UP] = [4.06, 1.5];
/** Time constants of the phosphor that are drawn. */
const MEMORY = 5;

let studio: { canvas: HTMLCanvasElement; scope: Scope } | undefined;
const portraits = new Map<string, Promise<ImageBitmap>>();
let queue: Promise<unknown> = Promise.resolve();

async function paint(text: string): Promise<ImageBitmap> {
  const { program } = await compileInStudio({ text, files: await exampleFiles(text) });
  const engine = new Engine({ sampleRate: RATE });
  engine.load(program!);
  engine.seek(MOMENT - RUN_UP);
  const played = engine.render(RUN_UP * RATE);
  const options = screenOptions({
    view: program!.view,
    screenNames: program!.screen,
    screenValues: engine.screen,
  });
  const lasts = options.phosphor === 'P7' ? RUN_UP : MEMORY * options.persistence!;
  const count = Math.round(Math.min(lasts, RUN_UP) * RATE);
  const lanes = Object.entries(played).map(([name, lane]: [string, Float32Array]) => [
    name,
    lane.subarray(-count),
  ]);

  // An OffscreenCanvas has no WebGL in Safari 16 or WebKitGTK.
  const canvas =
    studio?.canvas ?? Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
  const { scope } = (studio ??= { canvas, scope: new Scope(canvas) });
  scope.configure({ ...options, graticule: 0, voxels: program!.voxels ?? null });
  await scope.ready;
  // A long darkness wipes the last picture.
  scope.feed({ x: [NaN], y: [NaN] }, 0.001);
  scope.feed(Object.fromEntries(lanes) as typeof played, RATE);
  scope.draw();
  return createImageBitmap(canvas);
}

/** One is painted at a time, and kept. It rejects where there is no WebGL2. */
export function portraitOf(text: string): Promise<ImageBitmap> {
  const kept = portraits.get(text);
  if (kept) return kept;
  const portrait = queue.then(() => paint(text));
  queue = portrait.catch(() => undefined);
  portraits.set(text, portrait);
  return portrait;
}
