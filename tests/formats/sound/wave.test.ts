import { describe, expect, it } from 'vitest';
import { isSound, openSound, toSamples, viewOf } from '../../../src/formats/sound';
import { blobOf, chunk, floatWav, formatChunk, id3, riff, seeded } from './files';

const RAMP = Int16Array.from({ length: 1000 }, (_, i) => i * 30 - 15_000);
const LEVELS = Array.from(RAMP, (value) => value / 2 ** 15);
const SAMPLES = new Uint8Array(RAMP.buffer);
const FORMAT = formatChunk({});
const DATA = chunk('data', SAMPLES);
const ODD = chunk('note', Buffer.from('abc'));
const LIST = chunk('LIST', Buffer.from('INFO'.padEnd(600)));

async function read(
  ...parts: (Uint8Array | string)[]
): Promise<{ lanes: number[][]; warnings: readonly string[] }> {
  const sound = await openSound(blobOf(...parts));
  return { lanes: (await sound.read(0, Infinity)).map((lane) => [...lane]), warnings: sound.warnings };
}

describe('a WAV as people really save it', () => {
  it.for<[string, (Uint8Array | string)[]]>([
    ['an odd chunk with its pad byte', [riff(FORMAT, ODD, Uint8Array.of(0), DATA)]],
    ['an odd chunk padded with a space', [riff(FORMAT, ODD, Buffer.from(' '), DATA)]],
    ['odd chunks with no pad byte', [riff(ODD, ODD, FORMAT, ODD, DATA)]],
    ['tags after the samples', [riff(FORMAT, DATA, LIST)]],
    ['a tag that is cut short', [riff(FORMAT, DATA, LIST.subarray(0, 400))]],
    ['an unknown chunk after the samples', [riff(FORMAT, DATA, chunk('_PMX', Buffer.alloc(900, 1)))]],
    ['the format after the samples', [riff(DATA, FORMAT)]],
    ['ID3 in front and behind', [id3(500), riff(FORMAT, DATA), id3(5000)]],
    ['zeros to the end of a block', [riff(FORMAT, DATA), Buffer.alloc(2000)]],
    ['a RIFF length of 0', [riff(FORMAT, DATA).fill(0, 4, 8)]],
    ['a length of 0, from a pipe', [riff(FORMAT, chunk('data', SAMPLES, 0))]],
    ['a length of 0xFFFFFFFF, from ffmpeg’s pipe', [riff(FORMAT, chunk('data', SAMPLES, 0xffff_ffff))]],
    ['a length of 0x7FFFF000, from sox’s pipe', [riff(FORMAT, chunk('data', SAMPLES, 0x7fff_f000))]],
    ['a block size of 0', [riff(formatChunk({ width: 0 }), DATA)]],
  ])('reads like a clean one with %s', async ([, parts]) => {
    expect(await read(...parts)).toEqual({ lanes: [LEVELS], warnings: [] });
  });

  it.for([
    [5000, /cut short/],
    [600, /too short a length/],
  ] as const)(
    'has all its samples, and a warning, when it claims %i bytes of 2000',
    async ([size, warning]) => {
      const file = riff(FORMAT, chunk('data', SAMPLES, size));
      expect(await read(file)).toEqual({ lanes: [LEVELS], warnings: [expect.stringMatching(warning)] });
    },
  );

  it('loses only the frame that a cut falls in', async () => {
    expect((await read(riff(FORMAT, DATA).subarray(0, -3))).lanes).toEqual([LEVELS.slice(0, -2)]);
  });

  it.for([
    [{ bits: 4 }, [0x00, 0xc0]],
    [{ bits: 12 }, [0, 0x80, 0, 0x40]],
    [{ bits: 20 }, [0, 0, 0x80, 0, 0, 0x40]],
    [{ bits: 24, width: 4 }, [0, 0, 0, 0x80, 0, 0, 0, 0x40]],
  ] as const)('scales %o by its container', async ([format, bytes]) => {
    expect((await read(riff(formatChunk(format), chunk('data', Uint8Array.from(bytes))))).lanes).toEqual([
      [-1, 0.5],
    ]);
  });

  it('makes NaN and infinity 0, with a warning', async () => {
    expect(await read(floatWav(8000, [[0.5, NaN, -Infinity, 3]]))).toEqual({
      lanes: [[0.5, 0, 0, 3]],
      warnings: ['Some samples are NaN or infinite, and play as 0.'],
    });
  });
});

describe('refusals', () => {
  it.for<[string, Uint8Array | string]>([
    ['This file is empty.', ''],
    ['This is text, not sound.', 'circle(110)\n'],
    ['This is not a sound file.', Uint8Array.of(0, 1, 2, 3)],
    ['This WAV file is cut short: it ends before its format.', riff(FORMAT, DATA).subarray(0, 30)],
    ['This WAV file is cut short: it ends before its samples.', riff(FORMAT, DATA).subarray(0, 44)],
    ['has a header, but no samples', riff(FORMAT, chunk('data', new Uint8Array()), LIST)],
    ['no chunk begins at byte 36', riff(FORMAT, Buffer.alloc(100))],
    ['gives 0 channels', riff(formatChunk({ channels: 0 }), DATA)],
    ['a sample rate of 0 Hz', riff(formatChunk({ rate: 0 }), DATA)],
    ['16-bit float samples', riff(formatChunk({ tag: 3 }), DATA)],
    ['a WAV file in format 0x1234', riff(formatChunk({ tag: 0x1234 }), DATA)],
    ['has tags, but no MP3 frames', Buffer.concat([id3(10), Buffer.alloc(100)])],
  ])('%s', async ([message, content]) => {
    await expect(openSound(blobOf(content))).rejects.toThrow(message);
  });

  it('gives samples or a FormatError whatever the header holds', async () => {
    const random = seeded(1);
    const outcomes = new Set<string>();
    for (let round = 0; round < 1500; round++) {
      const file = riff(FORMAT, ODD, DATA);
      for (let i = 0; i < 2; i++) file[Math.floor(random() * 56)] = [0, 255, random() * 256][round % 3]!;
      await read(file.subarray(0, round % 5 ? Infinity : random() * 70)).then(
        ({ lanes }) => outcomes.add(lanes.flat().every(Number.isFinite) ? 'samples' : 'nonsense'),
        (error: Error) => outcomes.add(error.name),
      );
    }
    expect([...outcomes].sort()).toEqual(['FormatError', 'samples']);
  });
});

describe('isSound', () => {
  const patches = [
    'circle(110)\n'.repeat(400),
    'x',
    'ID3 = 4\nID3 * circle()',
    'OggS = 1',
    'fLaC = 2',
    'FORM = 3 + t',
    'RIFF = 1',
    'MAC = 1',
    'a=wide',
  ];

  it.for(patches.map((text) => [text.slice(0, 8), text]))(
    'takes no patch for sound: %s',
    async ([, text]) => {
      const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
      for (const file of [text!, utf16, Buffer.from(utf16).swap16(), utf16.subarray(2)])
        expect(await isSound(blobOf(file))).toBe(false);
    },
  );

  it('takes no noise for an MP3, and no zip that holds one', async () => {
    const random = seeded(3);
    const frames = Buffer.alloc(417 * 9, Buffer.concat([Uint8Array.of(0xff, 0xfb, 0x90), Buffer.alloc(414)]));
    expect(await isSound(blobOf(frames.subarray(100)))).toBe(true);
    expect(await isSound(blobOf('PK\x03\x04', frames))).toBe(false);
    for (let round = 0; round < 20; round++)
      expect(await isSound(blobOf(Uint8Array.from({ length: 20_000 }, () => random() * 256)))).toBe(false);
  });
});

describe('toSamples', () => {
  const lanes = [[0.25], [-0.5], [0.75], [-1], [2], [0]].map((lane) => Float32Array.from(lane));
  const mapped = (channels: number, thirdIsBrightness?: boolean): object =>
    Object.fromEntries(
      Object.entries(toSamples(lanes.slice(0, channels), { thirdIsBrightness })).map(([name, [value]]) => [
        name,
        value,
      ]),
    );
  const plain = { x: 0.25, y: -0.5, brightness: 1 };

  it('shows mono against time', () => {
    expect([viewOf(1), viewOf(2), mapped(1)]).toEqual(['time', 'xy', { ...plain, y: 0.25 }]);
  });

  it('takes a third channel for brightness only when asked', () => {
    expect([mapped(3), mapped(3, true), mapped(2, true)]).toEqual([
      plain,
      { ...plain, brightness: 0.75 },
      plain,
    ]);
  });

  it('takes five channels for XY and RGB, but not six', () => {
    expect([mapped(5, true), mapped(6, true)]).toEqual([{ ...plain, r: 0.75, g: 0, b: 1 }, plain]);
  });
});
