import { Scope } from '../../../scope';
import type { AnalysisClient } from '../analysis-client';
import type { ProbeFrame } from './probe';

/** CSS pixels. services.css keeps this much room. */
const SIDE = 168;
/** Milliseconds. Half the usual frame rate is smooth enough here, and leaves more for the main screen. */
const INTERVAL = 30;
/** Seconds. After a stall the signal goes on from where it was. */
const LONGEST_STEP = 0.1;

const XY = { intensity: 1.6, upsample: true };
/** A chart is drawn whole in a moment of a long afterglow, so that it is evenly lit; a long wait wipes it. */
const CHART = { persistence: 1, intensity: 40, upsample: false };
const STROKE = 0.03;
const WIPE = { samples: { x: [-1], y: [0], brightness: [0] }, rate: 1 / 30 };

/** The small scope in a hover. There is one, which moves from hover to hover and runs only while it is seen. */
export class Monitor {
  private readonly canvas = document.createElement('canvas');
  private readonly caption = document.createElement('p');
  private readonly scope: Scope | undefined;
  /** Counts the showings, so that an earlier one can tell that it is over. */
  private showing = 0;

  constructor(private readonly client: AnalysisClient) {
    this.canvas.width = this.canvas.height = Math.round(SIDE * Math.min(devicePixelRatio, 2));
    this.canvas.role = 'img';
    this.canvas.ariaLabel = 'This signal alone';
    try {
      this.scope = new Scope(this.canvas, { focus: 0.009, glow: 0.3 });
    } catch {
      // With no WebGL2 the caption still gives the range, and the main screen says what is missing.
    }
  }

  /** Shows a patch inside `slot` until the slot is hidden or removed. */
  async show(slot: Element, patch: string): Promise<void> {
    const showing = ++this.showing;
    const seen = (): boolean => showing === this.showing && this.canvas.offsetParent !== null;
    slot.replaceChildren(this.canvas, this.caption);
    this.caption.textContent = '';
    this.scope?.feed(WIPE.samples, WIPE.rate);
    this.scope?.draw();

    for (let last = -Infinity, time = await nextFrame(); seen(); time = await nextFrame()) {
      if (time - last < INTERVAL) continue;
      const frame = await this.client.ask('watch', patch, Math.min((time - last) / 1000, LONGEST_STEP));
      last = time;
      if (seen()) this.draw(frame, time);
    }
  }

  dispose(): void {
    this.showing++;
    this.scope?.dispose();
  }

  private draw({ view, samples, sampleRate, persistence, caption }: ProbeFrame, time: number): void {
    this.caption.textContent = caption.join('\n');
    if (view === 'xy') {
      this.scope?.configure({ ...XY, persistence });
      this.scope?.feed(samples, sampleRate);
      this.scope?.draw(time);
      return;
    }
    const { length } = samples.x;
    this.scope?.configure(CHART);
    this.scope?.feed(WIPE.samples, WIPE.rate);
    this.scope?.feed({ ...samples, brightness: new Float32Array(length).fill(1, 1) }, length / STROKE);
    this.scope?.draw();
  }
}

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);
