// Given a canvas, each browser picks its own matrix and range. So the encoder is given finished YUV.

export const BT709 = {
  primaries: 'bt709',
  transfer: 'bt709',
  matrix: 'bt709',
  fullRange: false,
} as const satisfies VideoColorSpaceInit;

/** The shares of luma, from ITU-R BT.709, part 3. */
const RED = 0.2126;
const BLUE = 0.0722;
const GREEN = 1 - RED - BLUE;
/** Limited range: luma runs from 16 to 235, and chroma from 16 to 240. Chroma is worked out from sums of four pixels. */
const TO_Y = 219 / 255;
const TO_U = 224 / 255 / (2 * (1 - BLUE)) / 4;
const TO_V = 224 / 255 / (2 * (1 - RED)) / 4;

/**
 * Turns RGBA, bottom row first, into limited-range BT.709 in the I420 layout: luma, top row first, and then
 * U and V for each block of 2 × 2 pixels. Both sides must be even.
 */
export function toYuv(rgba: Uint8Array, width: number, height: number, yuv: Uint8Array): void {
  const pixels = width * height;
  let block = 0;
  for (let top = 0; top < height; top += 2) {
    for (let left = 0; left < width; left += 2, block++) {
      let blueExcess = 0;
      let redExcess = 0;
      for (let corner = 0; corner < 4; corner++) {
        const row = top + (corner >> 1);
        const column = left + (corner & 1);
        const at = 4 * ((height - 1 - row) * width + column);
        const luma = RED * rgba[at]! + GREEN * rgba[at + 1]! + BLUE * rgba[at + 2]!;
        // Storing drops the fraction, so the added half rounds.
        yuv[row * width + column] = 16.5 + TO_Y * luma;
        redExcess += rgba[at]! - luma;
        blueExcess += rgba[at + 2]! - luma;
      }
      yuv[pixels + block] = 128.5 + TO_U * blueExcess;
      yuv[pixels + pixels / 4 + block] = 128.5 + TO_V * redExcess;
    }
  }
}
