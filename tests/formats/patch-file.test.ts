import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { readPatchFile } from '../../src/formats/patch-file';

const read = (bytes: Uint8Array) => readPatchFile(new Blob([bytes]));

test('the limit is on the patch, whatever its encoding makes of it', async () => {
  const wide = (lines: number) => Buffer.from(`\uFEFF${'\r\n'.repeat(lines)}`, 'utf16le');
  expect(await read(wide(256 * 1024))).toHaveLength(256 * 1024);
  await expect(read(wide(256 * 1024 + 1))).rejects.toThrow('too large');
  await expect(read(Buffer.from('é'.repeat(128 * 1024 + 1), 'latin1'))).rejects.toThrow('too large');
});

test('noise is not text, even with no NUL in it', async () => {
  const noise = createHash('shake256', { outputLength: 1000 }).digest().filter(Boolean);
  await expect(read(noise)).rejects.toThrow('This is not text');
});

test('an empty file, as a failed export leaves, is refused', async () => {
  await expect(read(Buffer.alloc(0))).rejects.toThrow('This file is empty.');
});

test('a stray control character is left for the compiler to point at', async () => {
  expect(await read(Buffer.from('circle(\x1b440)'))).toBe('circle(\x1b440)');
});
