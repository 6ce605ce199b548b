import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { decodeLink, unpackDocument } from '../../src/link';
import { DICTIONARY } from '../../src/link/dictionary';
// Frozen: people hold links, bundles and pictures in this form. A new version gets samples of its own.
import samples from './version-1.json';

const workOf = ({ text, files }: { text: string; files: string[][] }) => ({
  text,
  files: new Map(files.map(([name, hex]) => [name, new Uint8Array(Buffer.from(hex, 'hex'))])),
});

test.each(samples.links)('the link of $title opens', async (sample) => {
  expect(await decodeLink(sample.link)).toEqual(workOf(sample));
});

test.each(samples.packed)('$title opens', async (sample) => {
  expect(await unpackDocument(Buffer.from(sample.base64, 'base64'))).toEqual(workOf(sample));
});

test('the dictionary is as it was', () => {
  expect(createHash('sha256').update(DICTIONARY).digest('hex')).toBe(samples.dictionarySha256);
});
