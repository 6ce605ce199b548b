const RATE = 48_000;

export const LEFT = { hertz: 400, level: 0.5 };
export const RIGHT = { hertz: 1000, level: 0.25 };

/** Four seconds of 16-bit stereo as a WAV file, with one tone on each side. */
export function toneFile(): Uint8Array {
  const frames = 4 * RATE;
  const wav = Buffer.alloc(44 + 4 * frames);
  wav.write('RIFF....WAVEfmt ....................data');
  const fields = {
    4: wav.length - 8,
    16: 16,
    20: 0x2_0001,
    24: RATE,
    28: 4 * RATE,
    32: 0x10_0004,
    40: 4 * frames,
  };
  for (const [offset, value] of Object.entries(fields)) wav.writeUInt32LE(value, Number(offset));
  for (let n = 0; n < frames; n++) {
    [LEFT, RIGHT].forEach(({ hertz, level }, side) => {
      const sample = level * Math.sin((2 * Math.PI * hertz * n) / RATE);
      wav.writeInt16LE(Math.round(32767 * sample), 44 + 4 * n + 2 * side);
    });
  }
  return wav;
}
