// Files whose frames are numbered oddly, or whose format changes midway.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openSound } from '../../../src/formats/sound';
import { crcOf } from '../../../src/formats/sound/bits';
import { hasFfmpeg } from '../../data';
import { blobOf, distance, type Recipe, specimens } from './files';

const OLD_BLOCKS = readFileSync(new URL('old-blocks.flac', import.meta.url));
/** The magic word and the stream's header, with no length stated. */
const OPENING = Buffer.from(OLD_BLOCKS.subarray(0, 42)).fill(0, 22, 26);

/** A frame of 16 bits at 44.1 kHz, with one level in each channel. */
function frame(number: number, length: number, levels: readonly number[], countsSamples = false): Buffer {
  const short = (value: number): number[] => [value >> 8, value];
  const head = Buffer.from([
    0xff,
    countsSamples ? 0xf9 : 0xf8,
    0x79,
    ((levels.length - 1) << 4) | 8,
    ...Buffer.from(String.fromCodePoint(number)),
    ...short(length - 1),
  ]);
  const body = Buffer.from([
    ...head,
    crcOf(8, 0x07)(head),
    ...levels.flatMap((level) => [0, ...short(level * 2 ** 15)]),
  ]);
  return Buffer.from([...body, ...short(crcOf(16, 0x8005)(body))]);
}

/** Each level of a channel, with how many samples it lasts. */
async function stepsIn(parts: readonly Uint8Array[], channel = 0): Promise<[number[][], readonly string[]]> {
  const sound = await openSound(blobOf(...parts));
  const steps: number[][] = [];
  for (const level of (await sound.read(0, Infinity))[channel]!) {
    if (steps.at(-1)?.[0] === level) steps.at(-1)![1]!++;
    else steps.push([level, 1]);
  }
  return [steps, sound.warnings];
}

describe('FLAC', () => {
  it('reads blocks of varying size in the old form', async () => {
    expect(await stepsIn([OLD_BLOCKS])).toEqual([[[8000 / 2 ** 15, 11_264]], []]);
  });

  it.for<[string, number[], boolean]>([
    ['samples, and say so', [0, 100, 400], true],
    ['samples, in the old form', [0, 100, 400], false],
    ['frames, though the header says that they vary', [0, 1, 2], false],
    ['from the middle of a stream', [5000, 5100, 5400], true],
    ['afresh, midway', [0, 100, 0], true],
  ])('reads frames that count %s', async ([, numbers, flag]) => {
    const frames = [100, 300, 50].map((length, i) => frame(numbers[i]!, length, [(i + 1) / 4], flag));
    expect(await stepsIn([OPENING, ...frames])).toEqual([
      [
        [0.25, 100],
        [0.5, 300],
        [0.75, 50],
      ],
      [],
    ]);
  });

  it('does not take a leap in the numbering for hours of silence', async () => {
    const frames = [0, 1, 1_000_000].map((number) => frame(number, 4096, [0.5]));
    expect(await stepsIn([OPENING, ...frames])).toEqual([
      [[0.5, 3 * 4096]],
      [expect.stringContaining('is missing')],
    ]);
  });

  it('keeps every channel of one stream whose frames gain and lose them', async () => {
    const parts = [OPENING, frame(0, 441, [0.5]), frame(1, 441, [0, 0.25, -0.5]), frame(2, 441, [0, 0.75])];
    expect(await stepsIn(parts, 1)).toEqual([
      [
        [0.5, 441],
        [0.25, 441],
        [0.75, 441],
      ],
      [
        'The file changes from mono at 44.1 kHz to 3 channels at 44.1 kHz after 0.01 s. All of it plays as 3 channels at 44.1 kHz.',
      ],
    ]);
    expect((await stepsIn(parts, 2))[0]).toEqual([
      [0, 441],
      [-0.5, 441],
      [0, 441],
    ]);
  });

  it('refuses a file that changes at every frame', async () => {
    const frames = Array.from({ length: 1002 }, (_, i) => frame(i, 16, i % 2 ? [0] : [0, 0]));
    await expect(openSound(blobOf(OPENING, ...frames))).rejects.toThrow('more than 1000 parts');
  });
});

describe.skipIf(!hasFfmpeg)('files joined end to end (need ffmpeg)', { timeout: 60_000 }, () => {
  const TONE = 'aeval=0.5*sin(2*PI*440*t):c=same';

  it.for([
    ['-f flac -sample_fmt s16', '-f flac', 0],
    ['-f ogg -c libvorbis', '-f ogg -c libopus', 5e-4],
    ['-f ogg -c flac -bitexact', '-f ogg -c flac -bitexact', 0],
    ['-f mp3', '-f mp3', 5e-4],
    ['-f adts', '-f adts', 5e-4],
  ] as const)('%s, then %s: mono, another rate, and stereo all play', async ([first, second, tolerance]) => {
    const recipes: Recipe[] = [
      [first, 48_000, 1, 1.5],
      [`${first} -af ${TONE}`, 32_000, 1, 1.5],
      [second, 48_000, 2, 1.5],
    ];
    const [mono, slow, stereo] = [...specimens(recipes).values()];
    const sound = await openSound(blobOf(mono!.bytes, slow!.bytes, stereo!.bytes));
    const [a, b, c] = [mono!, slow!, stereo!].map(({ wanted, frames }) =>
      first === '-f adts' ? wanted[0]!.length : frames,
    );
    expect(sound).toMatchObject({ sampleRate: 48_000, channels: 2, frames: a! + 1.5 * b! + c! });
    expect(distance(await sound.read(0, a!), [mono!.wanted[0]!, mono!.wanted[0]!])).toBeLessThanOrEqual(
      tolerance,
    );
    expect(distance(await sound.read(a! + 1.5 * b!, c!), stereo!.wanted)).toBeLessThanOrEqual(tolerance);
    // Every third sample at 48 kHz falls on every second at 32. A slip of one would give 0.03.
    const [middle] = await sound.read(a! + 6000, 3000);
    const coinciding = slow!.wanted[0]!.subarray(4000).filter((_, i) => i % 2 === 0);
    expect(distance([middle!.filter((_, i) => i % 3 === 0)], [coinciding])).toBeLessThan(1e-3);
    expect(sound.warnings).toEqual([
      expect.stringMatching(/^The file changes from mono at 48 kHz to mono at 32 kHz after 1\.5\d s/),
    ]);
  });

  it.for(['-f flac', '-f ogg -c libopus'])(
    '%s twice over plays twice, with nothing to warn of',
    async (options) => {
      const [{ bytes, frames, wanted }] = specimens([[options, 48_000, 2, 0.5]]).values();
      const sound = await openSound(blobOf(bytes, bytes));
      expect(distance(await sound.read(frames, frames), wanted)).toBeLessThan(5e-4);
      expect(sound).toMatchObject({ frames: 2 * frames, warnings: [] });
    },
  );

  it('says so when a part of an Ogg chain cannot be read', async () => {
    const parts = specimens([
      ['-f ogg -c flac', 16_000, 1, 0.5],
      ['-f ogg -c libspeex', 16_000, 1, 0.5],
    ]);
    const sound = await openSound(blobOf(...[...parts.values()].map(({ bytes }) => bytes)));
    expect(sound).toMatchObject({
      frames: 8000,
      warnings: [expect.stringContaining('Speex, which cannot be read')],
    });
  });
});
