import { expect, test } from 'vitest';
import { wavWrapping } from '../../src/formats/wav';

// Files of ordinary size are read by a browser, in tests/browser/wav.spec.ts.
test('past 4 GB the sizes move to a ds64 chunk, as EBU Tech 3306 has it', () => {
  const frames = 24 * 3600 * 48_000;
  const head = Buffer.from(wavWrapping({ sampleRate: 48_000, channels: 2, bits: 32 }, frames).head);
  expect([head.toString('latin1', 0, 4), head.toString('latin1', 8, 16)]).toEqual(['RF64', 'WAVEds64']);
  expect([20, 28, 36].map((at) => Number(head.readBigUInt64LE(at)))).toEqual([
    head.length - 8 + frames * 8,
    frames * 8,
    frames,
  ]);
  expect([head.readInt32LE(4), head.readInt32LE(head.length - 4)]).toEqual([-1, -1]);
});
