import { Fft } from './fft';
import { type DisplayList, FRAME_RATE, TRACE, type View } from './vector-display';
import type { SignalBuffer } from './signal-buffer';
import { dip } from './trigger';

/** An octave a division, with 1 kHz in the middle. */
export const placeOfHertz = (hertz: number): number => Math.log2(hertz / 1000) / 5;
/** 10 dB a division, with a full-scale sine one division from the top. */
export const placeOfDecibels = (decibels: number): number => 0.8 + decibels / 50;
const FLOOR = -80;

/** The shortest window of the transform, in seconds. */
const WINDOW = 0.15;
/** The window is a Gaussian that reaches this many σ. In decibels a tone is then an exact parabola. */
const SIGMAS = 3.8;
const BANDS = 300;
/** Decibels a second by which a peak sinks. */
const FALL = 120;

/** Level against frequency, of the mean power of both channels. */
export class SpectrumView implements View {
  private readonly fft: Fft;
  private readonly window: Float64Array;
  private readonly bins: Float64Array;
  private readonly levels = new Float64Array(BANDS).fill(FLOOR);
  private readonly places = new Float64Array(BANDS);

  constructor(private readonly buffer: SignalBuffer) {
    const size = 2 ** Math.ceil(Math.log2(WINDOW * buffer.rate));
    const bell = new Float64Array(size).map((_, n) => Math.exp(-((SIGMAS * ((2 * n) / size - 1)) ** 2) / 2));
    const area = bell.reduce((sum, weight) => sum + weight);
    this.window = bell.map((weight) => weight / area);
    this.fft = new Fft(size);
    this.bins = new Float64Array(size / 2 + 1);
  }

  draw(list: DisplayList): void {
    this.analyse();
    for (let band = 0; band < BANDS; band++) this.measure(band);
    const corners = Array.from(
      this.levels,
      (level, band) => [this.places[band]!, placeOfDecibels(level)] as const,
    );
    drawEvenly(list, corners, this.buffer.brightest(this.buffer.rate / FRAME_RATE));
  }

  private analyse(): void {
    const { fft, window, bins } = this;
    const { size, real, imaginary, order } = fft;
    const { x, y, end } = this.buffer;
    for (let n = 0; n < size; n++) {
      real[order[n]!] = x[end - size + n]! * window[n]!;
      imaginary[order[n]!] = y[end - size + n]! * window[n]!;
    }
    fft.transform();
    // With Z the transform of x + iy, |Z(k)|² + |Z(−k)|² is twice |X(k)|² + |Y(k)|².
    for (let k = 1; k < bins.length; k++) {
      const power = real[k]! ** 2 + imaginary[k]! ** 2 + real[size - k]! ** 2 + imaginary[size - k]! ** 2;
      bins[k] = 10 * Math.log10(power + 1e-12);
    }
  }

  /** Finds the highest point in a band, between bins too, so that a tone has its own place and level. */
  private measure(band: number): void {
    const { bins, levels, places } = this;
    const spacing = this.buffer.rate / this.fft.size;
    const binAt = (edge: number): number => (1000 * 2 ** ((10 * edge) / BANDS - 5)) / spacing;
    const [low, high] = [binAt(band), Math.min(binAt(band + 1), bins.length - 2)];
    let [at, level] = [binAt(band + 0.5), FLOOR];
    if (low < high) {
      let top = Math.round(low);
      for (let k = top; k <= Math.round(high); k++) if (bins[k]! > bins[top]!) top = k;
      const [before, middle, after] = [bins[top - 1]!, bins[top]!, bins[top + 1]!];
      const summit = middle >= before && middle >= after && top + dip(-before, -middle, -after).at;
      at = summit && summit >= low && summit < high ? summit : Math.min(Math.max(at, top - 0.5), top + 0.5);
      const off = at - top;
      const curve = middle + (off * (after - before + off * (before - 2 * middle + after))) / 2;
      // Beside a null the parabola overshoots. A tone's top is never 1 dB above its best bin.
      level = Math.min(curve, Math.max(before, middle, after) + 1);
    }
    const sinking = Math.max(levels[band]! - FALL / FRAME_RATE, FLOOR);
    if (level >= sinking || sinking === FLOOR) places[band] = placeOfHertz(at * spacing);
    levels[band] = Math.max(level, sinking);
  }
}

/** Goes through corners at a nearly steady speed, in the time of two traces, so that a spike is as bright as the floor. */
function drawEvenly(list: DisplayList, all: readonly (readonly [number, number])[], source: number): void {
  const corners = all.filter(([, y], n) => y !== all[n - 1]?.[1] || y !== all[n + 1]?.[1]);
  const lengths = corners.slice(1).map(([x, y], n) => Math.hypot(x - corners[n]![0], y - corners[n]![1]));
  const spare = (2 * TRACE - 2 - corners.length) / lengths.reduce((sum, length) => sum + length);
  let owed = 0;
  list.add(...corners[0]!, source);
  lengths.forEach((length, n) => {
    const [[x0, y0], [x1, y1]] = [corners[n]!, corners[n + 1]!];
    owed += length * spare;
    const pieces = 1 + Math.floor(owed);
    owed %= 1;
    for (let k = 1; k <= pieces; k++)
      list.add(x0 + ((x1 - x0) * k) / pieces, y0 + ((y1 - y0) * k) / pieces, source);
  });
  list.flyBack();
}
