/** The discrete Fourier transform of one size, which is a power of two. */
export class Fft {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  /** Where `transform` wants each sample of its input: at its index with the bits reversed. */
  readonly order: Int32Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  constructor(readonly size: number) {
    this.real = new Float64Array(size);
    this.imaginary = new Float64Array(size);
    this.order = new Int32Array(size);
    for (let n = 1; n < size; n++) this.order[n] = (this.order[n >> 1]! + (n & 1) * size) >> 1;
    this.cosines = new Float64Array(size / 2).map((_, n) => Math.cos((2 * Math.PI * n) / size));
    this.sines = new Float64Array(size / 2).map((_, n) => -Math.sin((2 * Math.PI * n) / size));
  }

  transform(): void {
    const { size, real, imaginary, cosines, sines } = this;
    for (let half = 1, step = size / 2; half < size; half *= 2, step >>= 1) {
      for (let first = 0; first < size; first += 2 * half) {
        for (let n = 0; n < half; n++) {
          const even = first + n;
          const odd = even + half;
          const re = real[odd]! * cosines[n * step]! - imaginary[odd]! * sines[n * step]!;
          const im = real[odd]! * sines[n * step]! + imaginary[odd]! * cosines[n * step]!;
          real[odd] = real[even]! - re;
          imaginary[odd] = imaginary[even]! - im;
          real[even]! += re;
          imaginary[even]! += im;
        }
      }
    }
  }
}
