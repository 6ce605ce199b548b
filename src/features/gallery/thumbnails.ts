// Each example's picture is made here, by the engine and the scope, so none can go stale.
import { Engine } from '../../engine/engine';
import { screenOptions } from '../../playback/screen-options';
import { compileShared } from '../../playback/shared-resources';
import { Scope } from '../../scope';
import { exampleFiles } from './examples';

export const SIDE = 280;
const RATE = 48_000;
/** Seconds: the moment shown, just after a beat at the usual tempo, and how long is played before it. */
const [MOMENT, RUN_UP] = [4.06, 1.5];
/** Time constants of the phosphor that are drawn. */
const MEMORY = 5;

let shared: { canvas: HTMLCanvasElement; scope: Scope } | undefined;
const thumbnails = new Map<string, Promise<ImageBitmap>>();
let queue: Promise<unknown> = Promise.resolve();

async function paint(text: string): Promise<ImageBitmap> {
  const { program } = await compileShared({ text, files: await exampleFiles(text) });
  const engine = new Engine({ sampleRate: RATE });
  engine.load(program!);
  engine.seek(MOMENT - RUN_UP);
  const played = engine.render(RUN_UP * RATE);
  const options = screenOptions({ view: program!.view, lanes: engine.lanes }, program!.assets);
  const lasts = options.phosphor === 'P7' ? RUN_UP : MEMORY * options.persistence!;
  const count = Math.round(Math.min(lasts, RUN_UP) * RATE);
  const channels = Object.entries(played).map(([name, channel]: [string, Float32Array]) => [
    name,
    channel.subarray(-count),
  ]);

  // An OffscreenCanvas has no WebGL in Safari 16 or WebKitGTK.
  const canvas =
    shared?.canvas ?? Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
  const { scope } = (shared ??= { canvas, scope: new Scope(canvas) });
  scope.configure({ ...options, graticule: 0 });
  await scope.ready;
  // A long darkness wipes the last picture.
  scope.feed({ x: [NaN], y: [NaN] }, 0.001);
  scope.feed(Object.fromEntries(channels) as typeof played, RATE);
  scope.draw();
  return createImageBitmap(canvas);
}

/** One is painted at a time, and kept. It rejects where there is no WebGL2. */
export function thumbnailOf(text: string): Promise<ImageBitmap> {
  const kept = thumbnails.get(text);
  if (kept) return kept;
  const thumbnail = queue.then(() => paint(text));
  queue = thumbnail.catch(() => undefined);
  thumbnails.set(text, thumbnail);
  return thumbnail;
}
