import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { NO_FILES } from '../../src/formats/files';
import { decodeLink, encodeLink, looksLikeLink } from '../../src/link';
import { DICTIONARY } from '../../src/link/dictionary';
import { contentsOf, linkOf, record } from './oracle';

const SITE = 'https://example.org/bowditch/';
const DESIGN = { text: 'circle(440) + line(a,b)', files: NO_FILES };
const seeded = (numRuns: number) => ({ seed: 1815, numRuns });

const words = new TextDecoder().decode(DICTIONARY).split(/(?<=[ (\n])/);
const texts = fc.oneof(
  fc.string({ unit: 'binary', size: 'medium' }),
  fc.string({ unit: 'grapheme' }),
  fc.string({ unit: fc.constantFrom(...words, '\uFEFF', '\r', '\0'), size: 'medium' }),
);
const works = fc.record({
  text: texts,
  files: fc
    .array(fc.tuple(fc.string({ unit: 'binary' }), fc.uint8Array()), { maxLength: 3 })
    .map((all) => new Map(all)),
});
const outcome = (link: string): Promise<string> =>
  decodeLink(link).then(
    () => 'opened',
    (error: Error) => `${error.name}: ${error.message}`,
  );

test('any text and files come back from a link of letters and digits', () =>
  fc.assert(
    fc.asyncProperty(works, async (work) => {
      const link = await encodeLink(work);
      expect(link).toMatch(/^1[\dA-Za-y]+z$/);
      expect(await decodeLink(`${SITE}#${link}`)).toEqual(work);
    }),
    seeded(300),
  ));

test('links are as documented: zlib reads ours, and we read its', () =>
  fc.assert(
    fc.asyncProperty(works, async (work) => {
      const records = [...work.files].map(([name, bytes]) => record('f', name, bytes));
      const contents = Buffer.concat([Buffer.from(work.text), ...records]);
      expect(contentsOf(await encodeLink(work)).equals(contents)).toBe(true);
      expect(await decodeLink(linkOf(contents))).toEqual(work);
    }),
    seeded(200),
  ));

test('the design patch takes 60 characters or fewer', async () => {
  expect((await encodeLink(DESIGN)).length).toBeLessThanOrEqual(60);
});

test('the longest patch comes back', async () => {
  const text = Array.from({ length: 32 * 1024 }, (_, n) => ((n * 7919) % 1e7).toString().padEnd(8)).join('');
  expect((await decodeLink(await encodeLink({ text, files: NO_FILES }))).text).toBe(text);
});

test.each([100, 3000, 70_000, 300_000])(
  '%i bytes that cannot be compressed come back',
  async (outputLength) => {
    const noise = createHash('shake128', { outputLength }).update('seed').digest();
    const link = await encodeLink({ text: 'audio("a")', files: new Map([['a', noise]]) });
    expect(noise.equals((await decodeLink(link)).files.get('a')!)).toBe(true);
  },
);

test('every truncation is named as one', () =>
  fc.assert(
    fc.asyncProperty(works, fc.constantFrom('', '…', '...', ').'), async (work, ending) => {
      const link = `${SITE}#${await encodeLink(work)}`;
      const outcomes = new Set<string>();
      for (let end = SITE.length; end < link.length; end++)
        outcomes.add(await outcome(link.slice(0, end) + ending));
      expect([...outcomes]).toEqual(['FormatError: This link is cut short. Ask for it again, whole.']);
    }),
    seeded(60),
  ));

test('every change, loss or gain of a character within a link is named as damage', async () => {
  const link = await encodeLink({ text: 'circle(441) // größe 🎛', files: NO_FILES });
  const changed = new Set<string>();
  for (let at = 1; at < link.length - 1; at++) {
    const [before, after] = [link.slice(0, at), link.slice(at + 1)];
    changed.add(before + after).add(`${before}-${after}`);
    for (const other of '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz')
      changed.add(before + other + after).add(before + other + link[at] + after);
  }
  changed.add(link.toLowerCase()).add(`x${link}`).delete(link);
  for (const damaged of changed)
    expect(await outcome(damaged), damaged).toMatch(/^FormatError: This link is damaged/);
});

test('a newer version is named, whatever follows', async () => {
  expect(await outcome(`${SITE}#2anything`)).toMatch(/newer Bowditch: it is of version 2/);
});

test.each<[string, (link: string) => string]>([
  ['a full stop', (link) => `${SITE}#${link}.`],
  ['brackets and quotes', (link) => `(“<${SITE}#${link}>”)!?`],
  ['Markdown', (link) => `**[see](${SITE}#${link})**`],
  ['words run on', (link) => `${SITE}#${link}'s amazing`],
  ['a tracker', (link) => `${SITE}?from=mail#${link}?utm_source=zine`],
  ['a quoted mail', (link) => `${SITE}#${link.replace(/.{7}/g, '$&\r\n> ')}`],
  ['soft line breaks', (link) => `${SITE}#${link.replace(/.{7}/g, '$&=\n')}`],
  ['escaped breaks', (link) => `${SITE}#${link.replace(/.{7}/g, '$&%0D%0A%E2%80%8B%2520')}%29`],
  ['every character escaped', (link) => SITE + Buffer.from(`#${link}`).toString('hex').replace(/../g, '%$&')],
])('%s is forgiven', async (_, mangle) => {
  expect(await decodeLink(mangle(await encodeLink(DESIGN)))).toEqual(DESIGN);
});

describe('a link with a good sum', () => {
  const text = Buffer.from('circle()');
  const manyFiles = Array.from({ length: 25_001 }, (_, n) => record('f', `${n}`, ''));
  test.each<[string, () => string, RegExp]>([
    ['a bomb', () => linkOf(Buffer.alloc(50e6)), /unpacks to over 1 MB/],
    ['too long a text', () => linkOf('x'.repeat(256 * 1024 + 1)), /256 kB/],
    ['too many files', () => linkOf(Buffer.concat(manyFiles)), /25001 files/],
    ['too long a name', () => linkOf(record('f', 'x'.repeat(1025), '')), /name of over 1024/],
    ['no DEFLATE', () => linkOf('', Buffer.of(7, 7, 7)), /damaged/],
    ['unfinished DEFLATE', () => linkOf('', Buffer.of()), /damaged/],
    ['half a record', () => linkOf(record('f', 'a', 'bytes').subarray(0, -1)), /damaged/],
    ['half a size', () => linkOf(record('f', 'a', '').subarray(0, -1)), /damaged/],
    ['bytes after a record', () => linkOf(Buffer.concat([record('f', 'a', ''), text])), /damaged/],
  ])('and %s is refused', async (_, link, message) => expect(await outcome(link())).toMatch(message));
});

test('no link is made that could not be opened', async () => {
  const files = new Map([['big.wav', new Uint8Array(1024 * 1024)]]);
  await expect(encodeLink({ text: '', files })).rejects.toThrow('too much for a link');
  await expect(encodeLink({ text: 'é'.repeat(200_000), files: NO_FILES })).rejects.toThrow('256 kB');
});

test('a link is told from the name of a file', async () => {
  const link = await encodeLink(DESIGN);
  const links = [
    link,
    `#${link}`,
    '#1A',
    `<${SITE}#${link}>`,
    SITE,
    `example.org/#${link}.`,
    `a/index.html#${link}`,
  ];
  expect(links.filter((text) => !looksLikeLink(text))).toEqual([]);
  expect(
    ['ring.xy', '-', 'take#1.xy', 'takes/#1.xy', '1jazz', '2024', 'https.xy'].filter(looksLikeLink),
  ).toEqual([]);
});
