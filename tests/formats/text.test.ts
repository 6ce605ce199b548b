import { describe, expect, test } from 'vitest';
import { decodeText } from '../../src/formats/text';

const TEXT = '// größe – “½”\nrotate(square(), 30° × 2)\n';
const WINDOWS_1252 = { '–': '\x96', '“': '\x93', '”': '\x94' };

const ENCODINGS = {
  'UTF-8': (text: string) => Buffer.from(text),
  'UTF-8 with a mark': (text: string) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text: string) => Buffer.from(text, 'utf16le'),
  'UTF-16LE with a mark': (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text: string) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-16BE with a mark': (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'Windows-1252': (text: string) =>
    Buffer.from(
      text.replace(/[–“”]/g, (letter) => WINDOWS_1252[letter]),
      'latin1',
    ),
};

describe.each(Object.entries(ENCODINGS))('%s', (_, encode) => {
  test.each(['\n', '\r\n', '\r'])('with lines ending in %j', (ending) => {
    expect(decodeText(encode(TEXT.replaceAll('\n', ending)))).toBe(TEXT);
  });
});

test('a file that is not text is refused', () => {
  expect(() =>
    decodeText(Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01', 'latin1')),
  ).toThrow('not text');
});
