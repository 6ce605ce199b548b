import { afterEach, describe, expect, test, vi } from 'vitest';
import { compileDocument } from '../../../src/build/compile';
import { PatchSource } from '../../../src/export/patch-source';
import { inputKindOf } from '../../../src/formats/input-kind';
import { lineFor } from '../../../src/formats/recognise';
import { SHORT_FRAMES } from '../../../src/formats/video';
import { PatchError } from '../../../src/syntax/diagnostic';
import { hasFfmpeg } from '../../data';
import { gap, joined, play } from '../../play';
import { seeded } from '../sound/files';
import { atTimes, gapFrom, H264, KINDS, numberScanned, shownIn, videoOf, VP9 } from './videos';

const RATE = 48_000;
/** Samples of a cycle at 20 Hz. */
const CYCLE = 2400;
/** Frames of a video that is long even when some are dropped. */
const LONG = 1.5 * SHORT_FRAMES;

const compiled = (text: string, video: Uint8Array) => compileDocument(text, new Map([['v', video]]));
const once =
  <Made>(make: () => Made, made?: Made) =>
  () =>
    (made ??= make());
const long = once(() => videoOf(LONG, `${H264} -f mp4`));
const short = once(() => videoOf(30, `${H264} -movflags faststart -f mp4`));

/** What an export draws, a piece at a time. */
async function exported(text: string, video: Uint8Array, pieces: number[], first = 0) {
  const source = new PatchSource({ program: await compiled(text, video), moves: [], fit: false });
  try {
    const read = await source.play(first, RATE);
    const chunks = [];
    for (const count of pieces) chunks.push(structuredClone((await read(count)).samples));
    return chunks;
  } finally {
    await source.close();
  }
}

/** Each cycle but for its first samples, in which the frame changes. */
const cycles = async (text: string, video: Uint8Array, count: number, first = 0) =>
  (
    await exported(
      `freq = 20\n${text}`,
      video,
      Array(count)
        .fill([2, CYCLE - 2])
        .flat(),
      first,
    )
  ).filter((_, i) => i % 2);

describe.skipIf(!hasFfmpeg)('video (needs ffmpeg)', { timeout: 60_000 }, () => {
  afterEach(() => vi.unstubAllEnvs());

  const MORE: typeof KINDS = {
    'MOV with HEVC': [
      '-c:v libx265 -preset ultrafast -x265-params keyint=40:log-level=none -tag:v hvc1 -pix_fmt yuv420p -f mov',
    ],
    'MOV with ProRes': ['-c:v prores -f mov'],
  };
  describe.each(Object.entries({ ...KINDS, ...MORE }))('%s', (_, [options, again]) => {
    test('shows the frames that ffmpeg does, to 1% of the size', async () => {
      const video = videoOf(LONG + 50, options, again);
      const shown = shownIn(video);
      expect(shown.length).toBeGreaterThan(SHORT_FRAMES);
      // The first, those round a key frame, and the last.
      const chosen = [0, 1, 38, 39, 40, 200].map((index) => shown[index]).concat(shown.at(-1));
      const time = atTimes([...chosen, ...chosen].map(({ time }) => time + 0.01));
      const both = `time = ${time}\nif t < 0.35 then raster("v", lines: 24, time: time) else image("v", time: time)`;
      const drawn = await cycles(both, video, 14);
      expect(drawn.slice(0, 7).map(numberScanned)).toEqual(chosen.map(({ number }) => number));
      chosen.forEach(({ edge }, i) => expect(gapFrom(edge(), drawn[7 + i])).toBeLessThan(0.01));
    });
  });

  test.each([
    ['forward', 't', (cycle: number) => 1.25 * cycle],
    ['backward, across the wrap', '0.31 - t', (cycle: number) => 7.75 - 1.25 * cycle],
    ['forward, across the wrap', 't * 8 + 13.61', (cycle: number) => 340.25 + 10 * cycle],
  ])('an export draws the exact frame: %s', async (_, time, frameAt) => {
    for (const [video, count] of [
      [long(), LONG],
      [short(), 30],
    ] as const) {
      const drawn = await cycles(`raster("v", lines: 24, time: ${time})`, video, 16);
      // A cycle may begin a sample late.
      const isClear = (cycle: number) => frameAt(cycle) % 1 !== 0 || time === 't';
      drawn.forEach((samples, cycle) => {
        if (isClear(cycle)) expect(numberScanned(samples)).toBe((Math.floor(frameAt(cycle)) + count) % count);
      });
    }
  });

  test('an export that starts late draws the frame of that time', async () => {
    const [drawn] = await cycles('raster("v", lines: 24, time: t + 0.01)', long(), 1, 12 * RATE);
    expect(numberScanned(drawn)).toBe(300);
  });

  test('each copy of a repeat has a time of its own', async () => {
    const text = 'freq = 10\nrepeat(2, i => raster("v", lines: 24, time: 0.13 + i * 5.12))';
    const [, first, , second] = await exported(text, long(), [2, CYCLE - 2, 2, CYCLE - 2]);
    expect([first, second].map(numberScanned)).toEqual([3, 131]);
  });

  test('the samples of an export do not depend on how they are cut up', async () => {
    const text = 'image("v", time: 3 + sin(t * 9)) |> lowpass(9kHz)';
    const [whole, cut] = [
      await exported(text, long(), [30_000]),
      await exported(text, long(), Array(30).fill(1000)),
    ];
    expect(joined(cut.map(({ x }) => x))).toEqual(whole[0].x);
  });

  test('a short video plays in the library’s engine, which cannot wait', async () => {
    const samples = await play('raster("v", 20, lines: 24, time: 0.85)', CYCLE, { files: { v: short() } });
    expect(numberScanned(samples)).toBe(21);
  });

  test('with no time it draws its first frame, and says how to play it', async () => {
    for (const video of [short(), long()]) {
      const [drawn] = await cycles('image("v")', video, 1);
      expect(gapFrom(shownIn(video)[0].edge(), drawn)).toBeLessThan(0.01);
      const { warnings } = await compiled('raster("v", lines: 8)', video);
      expect(warnings).toMatchObject([{ message: expect.stringMatching(/^v: .*first frame.*add time: t/) }]);
    }
  });

  test('one with no sound is known as a video, and its line plays it', async () => {
    expect(await inputKindOf(new Blob([short()]), 'v')).toBe('video');
    expect((await compiled(`freq = 20\n${lineFor('video', 'v')}`, short())).warnings).toEqual([]);
  });

  describe('its sound', () => {
    /** Silence, and from 0.6 s a tone. */
    const TONE = '-f lavfi -i aevalsrc=0.5*sin(2*PI*200*t)*gte(t\\,0.6):s=48000:d=1.2';
    const tone = (i: number) => (i >= 0.6 * RATE ? 0.5 * Math.sin((2 * Math.PI * 200 * i) / RATE) : 0);

    test.each([
      ['aac', 'mp4'],
      ['libopus', 'mp4'],
      ['pcm_s16le', 'mov'],
      ['pcm_s24be', 'mov'],
      ['libopus', 'webm'],
      ['libvorbis', 'webm'],
      ['aac', 'matroska'],
      ['flac', 'matroska'],
    ])('is in step with the picture, after the wrap too: %s in %s', async (codec, container) => {
      const video = videoOf(30, `${TONE} ${container === 'webm' ? VP9 : H264} -c:a ${codec} -f ${container}`);
      const { x } = await play('audio("v")', 7 * RATE, { files: { v: video } });
      const onsets = [0, 5].map(
        (turn) => x.findIndex((value, i) => i > (1.23 * turn + 0.2) * RATE && Math.abs(value) > 0.25) / RATE,
      );
      // ffmpeg 5 writes a WebM's picture 7 ms after its Opus.
      const drawn = await cycles(
        `raster("v", lines: 24, time: ${atTimes(onsets.flatMap((time) => [time - 0.01, time + 0.01]))})`,
        video,
        4,
      );
      expect(drawn.map(numberScanned)).toEqual([14, 15, 14, 15]);
      const from = Math.round(onsets[0] * RATE) - 21 - 0.6 * RATE;
      expect(gap(x.subarray(from + 0.7 * RATE, from + RATE), (i) => tone(i + 0.7 * RATE))).toBeLessThan(0.05);
    });

    test('waits, if it begins after the picture', async () => {
      const video = videoOf(50, `-itsoffset 0.5 ${TONE} ${H264} -c:a aac -f mp4`);
      const { x } = await play('audio("v")', 1.5 * RATE, { files: { v: video } });
      expect(x.findIndex((value) => Math.abs(value) > 0.25) / RATE).toBeCloseTo(1.1, 2);
    });

    test('is an error if there is none', async () => {
      for (const video of [short(), videoOf(2, `${VP9} -f webm`)])
        await expect(compiled('audio("v")', video)).rejects.toThrow('v: This video has no sound in it.');
    });
  });

  test.each([
    ['over an hour long', () => videoOf(3, `-vf setpts=PTS*50000 -vsync 0 ${VP9} -f webm`)],
    [
      'more than 36,000,000 pixels in a frame',
      () =>
        Buffer.from(
          videoOf(1, `${VP9} -f webm`)
            .toString('latin1')
            .replace('\xb0\x81\xa0\xba\x81\x60', '\xb0\x84\0\x10\0\0')
            .replace('\x9a\x81\x02', '\xba\x81\x60'),
          'latin1',
        ),
    ],
    ['in the format "mp4v", which cannot be read', () => videoOf(1, '-c:v mpeg4 -f mp4')],
    ['cut short: it has no index', () => long().subarray(0, 2000)],
  ])('is refused: %s', (message, make) =>
    expect(compiled('image("v", time: t)', make())).rejects.toThrow(message),
  );

  test('one that is cut short plays as far as it goes', async () => {
    const { warnings } = await compiled(
      'raster("v", lines: 8, time: t)',
      short().subarray(0, 0.7 * short().length),
    );
    expect(warnings).toMatchObject([{ message: expect.stringContaining('cut short') }]);
  });

  test('without ffmpeg, the error says so', async () => {
    const video = Buffer.from(short());
    vi.stubEnv('PATH', '/nowhere');
    await expect(compiled('image("v")', video)).rejects.toThrow(
      'Video is decoded by ffmpeg, and none was found on PATH.',
    );
  });

  test('a damaged file plays or is refused, and does nothing else', { timeout: 600_000 }, async () => {
    const random = seeded(3);
    const sound = '-f lavfi -i sine=d=0.2';
    const videos = [
      videoOf(5, `${sound} ${H264} -c:a pcm_s16le -ar 1000 -f mov`),
      videoOf(5, `${sound} ${VP9} -f webm`),
    ];
    for (let round = 0; round < Number(process.env.FUZZ ?? 400) / 20; round++) {
      const video = Buffer.from(videos[round % 2]);
      for (let i = 0; i < 6; i++) video[Math.floor(random() * video.length)] = 256 * random();
      for (const text of ['raster("v", lines: 4, time: t)', 'audio("v")'])
        await compiled(text, video).catch((error) => expect(error).toBeInstanceOf(PatchError));
    }
  });
});
