import { useComputed, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Instrument } from '../../playback/playback';
import { Scope } from '../../scope';
import { FIRST_READING } from '../../scope/views/viewer';
import { Handles } from '../../ui/handles/handles';
import { useLazy } from '../../ui/use-lazy';
import { benchSlot } from '../bench/slot';
import { exportIndicator } from '../export/indicator-slot';
import { Resolution } from './resolution';
import { Scales } from './scales';
import './screen.css';
import { Stills } from './stills';

/** Below this the fit gain is worth a word. */
const NOTICEABLE_GAIN = 0.995;
/** Device pixels to a CSS pixel. The spot is wider than that already, so more would only cost time. */
const MAX_DENSITY = 2;
/** Pixels along the shorter side. With fewer the graticule blurs, and little time is saved. */
const FEWEST_PIXELS = 400;

export function Screen({ instrument }: { instrument: Instrument }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const fault = useSignal<string | undefined>(undefined);
  const reading = useSignal(FIRST_READING);
  const stills = useSignal<Stills | undefined>(undefined);
  const fit = useComputed(() => {
    const gain = instrument.gain.value;
    return gain < NOTICEABLE_GAIN ? `Scaled to fit ×${gain.toPrecision(2)}` : '';
  });

  const halt = useComputed(() => {
    const motion = instrument.motion.value;
    if (motion === 'stopped') return 'Stopped';
    if (stills.value?.held.value) return 'Still, for reduced motion. Press Play.';
    return motion === 'paused' ? `Paused at t = ${instrument.seconds.value.toFixed(2)} s` : '';
  });

  useLayoutEffect(() => {
    let scope: Scope | undefined;
    try {
      scope = new Scope(canvas.current!);
    } catch (error) {
      fault.value = error instanceof Error ? error.message : String(error);
    }
    instrument.display.tube = stills.value = scope && new Stills(instrument, scope);
    const stop = animate(canvas.current!, (time) => {
      instrument.frame(time);
      if (scope) reading.value = scope.reading;
      return scope?.still === false;
    });
    return () => {
      stop();
      instrument.display.tube = undefined;
      scope?.dispose();
    };
  }, [instrument, fault, reading, stills]);

  const tools = useLazy(instrument.patch.compiled.value, () => import('./toolbar'));
  const taped = Boolean(instrument.tape.openFile.value);
  return (
    <section class="screen" aria-label="Screen">
      <canvas
        ref={canvas}
        role="img"
        aria-label={`The ${taped ? 'sound file' : 'patch'} on an oscilloscope`}
        hidden={Boolean(fault.value)}
      />
      {!fault.value && benchSlot.value?.(reading)}
      {!fault.value && !taped && <Handles instrument={instrument} reading={reading} />}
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
      {typeof tools === 'object' && !fault.value && !taped && (
        <tools.ScreenTools instrument={instrument} reading={reading} />
      )}
      {exportIndicator.value}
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
function animate(canvas: HTMLCanvasElement, draw: (time: number) => boolean): () => void {
  const resolution = new Resolution();
  let box: DOMRectReadOnly = canvas.getBoundingClientRect();
  const observer = new ResizeObserver((entries) => (box = entries.at(-1)!.contentRect));
  observer.observe(canvas);

  let request = requestAnimationFrame(function frame(time) {
    request = requestAnimationFrame(frame);
    // A screen that is not laid out keeps its size, and so its picture.
    if (box.width > 0 && box.height > 0) resize(canvas, box, resolution.scale);
    // A frame with nothing to paint is always prompt, and would only resize a still picture.
    if (draw(time)) resolution.frame(time);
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
