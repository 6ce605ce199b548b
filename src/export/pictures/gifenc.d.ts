// The part of gifenc that is used. It ships no types.
declare module 'gifenc' {
  type Palette = number[][];

  export function quantize(rgba: Uint8ClampedArray, colours: number): Palette;
  export function applyPalette(rgba: Uint8ClampedArray, palette: Palette): Uint8Array;
  export function GIFEncoder(): {
    /** `delay` is in milliseconds, and is rounded to hundredths of a second. */
    writeFrame(
      indexes: Uint8Array,
      width: number,
      height: number,
      options: { palette: Palette; delay: number },
    ): void;
    finish(): void;
    readonly stream: { bytesView(): Uint8Array<ArrayBuffer>; reset(): void };
  };
}
