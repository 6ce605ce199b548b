import { appendFileSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { diskBlob } from '../../src/cli/input';
import { openSound } from '../../src/formats/sound';
import { chunk, formatChunk, riff } from '../formats/sound/files';

it.skipIf(process.platform === 'win32')('reads an RF64 past 4 GiB (needs sparse files)', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'bowditch-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [path, size] = [join(folder, 'long.wav'), 2 ** 32 + 1000];
  const lengths = chunk('ds64', new Uint8Array(BigUint64Array.of(0n, BigInt(size), 0n).buffer));
  const head = riff(lengths, formatChunk({}), chunk('data', new Uint8Array(), 0xffff_ffff)).fill(
    'RF64',
    0,
    4,
  );
  writeFileSync(path, head);
  truncateSync(path, head.length + size - 2);
  appendFileSync(path, Uint8Array.of(0, 0x40));

  const sound = await openSound(await diskBlob(path));
  expect([sound.frames, sound.warnings]).toEqual([size / 2, []]);
  expect(await sound.read(size / 2 - 2, 5)).toEqual([Float32Array.of(0, 0.5)]);
});
