/** Two rounds of multiplying and shifting, as in the last step of MurmurHash3. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** Triangular, within ±1: the difference of the two halves of a hash. */
function ditherAt(sample: number, channel: number): number {
  const hash = scramble(scramble(sample | 0) + channel + 1);
  return ((hash >>> 16) - (hash & 0xffff)) / 0x10000;
}

/**
 * A channel of sound as so many bits hold it. Dither goes by the channel and the number of each sample,
 * so an export repeats exactly, and a part of it is a slice of the whole.
 */
export function quantised(
  samples: Float32Array,
  bits: number,
  dither?: { readonly first: number; readonly channel: number },
): Float32Array {
  const scale = 2 ** (bits - 1);
  const result = new Float32Array(samples.length);
  for (let i = 0; i < samples.length; i++) {
    const noise = dither ? ditherAt(dither.first + i, dither.channel) : 0;
    result[i] = Math.max(-scale, Math.min(scale - 1, Math.floor(samples[i]! * scale + noise + 0.5))) / scale;
  }
  return result;
}
