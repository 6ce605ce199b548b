import { type ReadonlySignal, useComputed, useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { readsMouse } from '../../playback/inputs-read';
import { Scope } from '../../scope';
import type { ScopeScales } from '../../scope/views/viewer';
import { useLazy } from '../../ui/use-lazy';
import type { Workspace } from '../../ui/workspace';
import { ReducedMotion } from './reduced-motion';
import type { Resolution } from './resolution';
import './screen.css';

/** Below this the fit gain is worth a word. */
const NOTICEABLE_GAIN = 0.995;
/** Device pixels to a CSS pixel. The spot is wider than that already, so more would only cost time. */
const MAX_DENSITY = 2;
/** Pixels along the shorter side. With fewer the graticule blurs, and little time is saved. */
const FEWEST_PIXELS = 400;

interface Props extends Workspace {
  /** Layers that cover the picture: those under the handles, and those over them. */
  readonly under?: ComponentChildren;
  readonly over?: ComponentChildren;
  /** Shown with or without a picture. */
  readonly children?: ComponentChildren;
}

export function Screen({ patch, playback, under, over, children }: Props): VNode {
  const { reading } = playback;
  const canvas = useRef<HTMLCanvasElement>(null);
  const live = useRef<{ scope?: Scope | undefined; resolution?: Resolution }>({});
  const fault = useSignal<string | undefined>(undefined);
  const reducedMotion = useSignal<ReducedMotion | undefined>(undefined);
  const fit = useComputed(() => {
    const gain = playback.gain.value;
    return gain < NOTICEABLE_GAIN ? `Scaled to fit ×${gain.toPrecision(2)}` : '';
  });

  const halt = useComputed(() => {
    const motion = playback.motion.value;
    if (motion === 'stopped') return 'Stopped';
    if (reducedMotion.value?.held.value) return 'Still, for reduced motion. Press Play.';
    return motion === 'paused' ? `Paused at t = ${playback.seconds.value.toFixed(2)} s` : '';
  });

  useLayoutEffect(() => {
    let scope: Scope | undefined;
    try {
      scope = new Scope(canvas.current!);
    } catch (error) {
      fault.value = error instanceof Error ? error.message : String(error);
    }
    playback.display.renderer = reducedMotion.value = scope && new ReducedMotion(patch, playback, scope);
    live.current.scope = scope;
    const stop = animate(canvas.current!, live.current, (time) => {
      playback.frame(time);
      if (scope) reading.value = scope.reading;
      return scope?.still === false;
    });
    return () => {
      stop();
      playback.display.renderer = playback.display.history = undefined;
      scope?.dispose();
    };
  }, [playback, fault, reading, reducedMotion]);

  // The first picture does without these two.
  const later = useLazy(patch.compiled.value, () =>
    Promise.all([import('./history'), import('./resolution')]),
  );
  useEffect(() => {
    const { scope } = live.current;
    if (typeof later !== 'object' || !scope) return;
    const [{ HistoryKeeper }, { Resolution }] = later;
    const keeper = (reducedMotion.peek()!.scope = new HistoryKeeper(scope));
    playback.display.history = () => keeper.history;
    live.current.resolution = new Resolution();
  }, [later, playback, reducedMotion]);

  const needsHandles = useComputed(() => {
    const program = patch.loaded.value?.program;
    return readsMouse(program) || program?.controls.some(({ kind }) => kind === 'handle') === true;
  }).value;
  const handles = useLazy(needsHandles, () => import('../../ui/handles/handles'));
  const heard = useComputed(() => patch.loaded.value?.program.heard).value;
  const replaced = playback.source.value !== undefined;
  return (
    <section class="screen" aria-label="Screen">
      <canvas
        ref={canvas}
        role="img"
        aria-label={`The ${replaced ? 'sound file' : 'patch'} on an oscilloscope`}
        hidden={Boolean(fault.value)}
      />
      {!fault.value && under}
      {!fault.value && !replaced && typeof handles === 'object' && (
        <handles.Handles patch={patch} playback={playback} />
      )}
      <Scales reading={reading} />
      {fault.value && (
        <div class="screen-fault" role="alert">
          <h2>No picture in this browser</h2>
          <p title={fault.value}>
            The picture needs WebGL2, which is missing or does not work here. Turning on graphics acceleration
            in the browser’s settings may help.
          </p>
          <p>
            You can still write patches and hear them. <a href="check.html">Check this device</a> says more.
          </p>
        </div>
      )}
      {!fault.value && !replaced && over}
      {children}
      {heard && !replaced && (
        <p class="readout heard" title="hear(…) adds sound that is not in the picture.">
          Sound not drawn
        </p>
      )}
      {halt.value && <p class="readout halt">{halt}</p>}
      {fit.value && (
        <p class="readout" title="The figure reaches past ±1, so picture and sound are both made smaller.">
          {fit}
        </p>
      )}
    </section>
  );
}

/** Calls `draw` in each frame, with the canvas sized just before, as resizing wipes it. It says if it painted. */
function animate(
  canvas: HTMLCanvasElement,
  live: { readonly resolution?: Resolution },
  draw: (time: number) => boolean,
): () => void {
  let box: DOMRectReadOnly = canvas.getBoundingClientRect();
  const observer = new ResizeObserver((entries) => (box = entries.at(-1)!.contentRect));
  observer.observe(canvas);

  let request = requestAnimationFrame(function frame(time) {
    request = requestAnimationFrame(frame);
    // A screen that is not laid out keeps its size, and so its picture.
    if (box.width > 0 && box.height > 0) resize(canvas, box, live.resolution?.scale ?? 1);
    // A frame with nothing to paint is always prompt, and would only resize a still picture.
    if (draw(time)) live.resolution?.frame(time);
  });
  return () => {
    cancelAnimationFrame(request);
    observer.disconnect();
  };
}

function resize(canvas: HTMLCanvasElement, box: DOMRectReadOnly, scale: number): void {
  const full = Math.min(devicePixelRatio, MAX_DENSITY);
  const least = Math.min(full, FEWEST_PIXELS / Math.min(box.width, box.height));
  const density = Math.max(least, full * scale);
  for (const side of ['width', 'height'] as const) {
    const pixels = Math.max(1, Math.round(box[side] * density));
    if (canvas[side] !== pixels) canvas[side] = pixels;
  }
}

/** The picture's scales, on a layer that covers the canvas. Plain XY has none, and loads nothing. */
function Scales({ reading }: { reading: ReadonlySignal<ScopeScales> }): VNode | null {
  const needed = useComputed(() => {
    const { view, gain, freeze } = reading.value;
    return view !== 'xy' || gain !== 1 || freeze;
  }).value;
  const part = useLazy(needed, () => import('./legend'));
  // Offline, the picture does without.
  return needed && typeof part === 'object' ? <part.Legend reading={reading} /> : null;
}
