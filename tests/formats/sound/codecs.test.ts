import { beforeAll, describe, expect, it } from 'vitest';
import { isSound, openSound } from '../../../src/formats/sound';
import { hasFfmpeg } from '../../data';
import {
  blobOf,
  chirps,
  distance,
  encode,
  id3,
  oracle,
  type Recipe,
  seeded,
  type Specimen,
  specimens,
} from './files';

const short = (format: string, codecs: string): Recipe[] =>
  codecs.split(' ').map((codec) => [`-f ${format} -c pcm_${codec}`, 44_100, 3, 0.011]);

const EXACT: readonly Recipe[] = [
  ...short('wav', 'u8 s16le s24le s32le s64le f32le f64le mulaw alaw'),
  ...short('aiff', 's8 u8 s16be s16le s24be s32be f32be f64be mulaw alaw'),
  ['-f wav -rf64 always', 192_000, 5, 0.01],
  ['-f flac -sample_fmt s16', 44_100, 1, 5],
  ['-f flac -compression_level 12 -ch_mode mid_side', 192_000, 2, 0.5],
  ['-f flac -ch_mode left_side -lpc_type fixed -frame_size 1000', 11_025, 2, 1],
  ['-f flac -ch_mode right_side -frame_size 192', 37_000, 2, 0.1],
  ['-f flac -lpc_type none -af aformat=s16,aformat=s32 -frame_size 16384', 48_000, 5, 0.8],
  ['-f ogg -c flac', 96_000, 1, 3.5],
  ['-f ipod -c alac -sample_fmt s16p', 44_100, 2, 2],
  ['-f ipod -c alac -af volume=0.0003:precision=float -sample_fmt s16p', 44_100, 1, 0.5],
  ['-f ipod -c alac -max_prediction_order 30', 192_000, 2, 0.1],
  ['-f mov -c alac -compression_level 0', 48_000, 1, 0.3],
  ['-f ipod -c alac -af channelmap=channel_layout=3.0', 48_000, 3, 0.1],
  ...[4, 5, 6, 7].map((channels): Recipe => ['-f ipod -c alac', 48_000, channels, 0.1]),
];

const LOSSY: readonly Recipe[] = [
  ['-f mp3 -b:a 128k', 44_100, 2, 7],
  ['-f mp3 -q:a 4', 48_000, 1, 4],
  ['-f mp3 -b:a 8k', 24_000, 2, 7],
  ['-f mp3 -b:a 16k', 8000, 1, 0.2],
  ['-f ogg -c libvorbis', 44_100, 2, 7],
  ['-f ogg -c libvorbis', 32_000, 5, 2.5],
  ['-f ogg -c libvorbis -page_duration 20000 -af channelmap=channel_layout=3.0', 48_000, 3, 3],
  ['-f ogg -c libopus', 48_000, 2, 7],
  ['-f ogg -c libopus', 48_000, 5, 0.5],
  ['-f ipod', 44_100, 2, 1.2345],
  ['-f mp4 -movflags faststart -profile:a aac_main', 96_000, 1, 0.5],
  ['-f mov -c aac', 48_000, 6, 0.5],
  ['-f ipod -aac_pce 1', 48_000, 4, 0.5],
  // Two segments. The noise that an encoder may put in place of a band depends on where the decoder began.
  ['-f 3gp -c aac -aac_pns 0 -aac_coder fast', 48_000, 1, 23],
];

/** Their last block is filled out, or their delay is not stated, so they are as long as ffmpeg finds them. */
const PADDED: readonly (readonly [...Recipe, tolerance: number])[] = [
  ['-f wav -c adpcm_ima_wav', 44_100, 1, 2, 0],
  ['-f wav -c adpcm_ima_wav -block_size 256 -bitexact', 96_000, 2, 1, 0],
  ['-f wav -c adpcm_ms', 44_100, 2, 2, 0],
  ['-f wav -c adpcm_ms -block_size 128', 96_000, 1, 1, 0],
  ['-f aiff -c adpcm_ima_qt', 44_100, 2, 4, 0],
  ['-f aiff -c adpcm_ima_qt', 8000, 1, 0.1, 0],
  ['-f adts', 44_100, 2, 1, 5e-4],
  ['-f adts -write_id3v2 1 -write_apetag 1 -write_mpeg2 1', 8000, 1, 1, 5e-4],
  ['-f adts -aac_pns 0 -aac_coder fast -aac_pce 1', 48_000, 1, 23, 5e-4],
  ['-f mp4 -use_editlist 0', 48_000, 2, 1.024, 5e-4],
  ['-f mp4 -movflags empty_moov -frag_duration 200000', 48_000, 2, 1.024, 5e-4],
  ['-f mp4 -movflags empty_moov+default_base_moof -frag_duration 200000', 48_000, 1, 1.024, 5e-4],
  ['-f mp4 -use_editlist 0 -frag_duration 200000', 48_000, 1, 1.024, 5e-4],
];

function made([options, rate, channels, seconds]: Recipe): { bytes: Buffer; frames: number } {
  const frames = Math.round(rate * seconds);
  return { bytes: encode(rate, chirps(rate, channels, frames), options), frames };
}

async function agrees(
  [, rate, channels]: Recipe,
  { bytes, frames, wanted }: Specimen,
  tolerance: number,
): Promise<void> {
  expect(await isSound(blobOf(bytes))).toBe(true);
  const sound = await openSound(blobOf(bytes));
  expect([sound.sampleRate, sound.channels, sound.frames]).toEqual([rate, channels, frames]);

  const random = seeded(frames);
  const starts = [frames - 1, ...Array.from({ length: 6 }, () => Math.floor(random() * frames))];
  const pieces = await Promise.all(starts.map((start) => sound.read(start, 5000)));
  const whole = await sound.read(0, Infinity);
  expect(whole[0]).toHaveLength(frames);
  expect(distance(whole, wanted)).toBeLessThanOrEqual(tolerance);
  starts.forEach((start, i) => {
    expect(pieces[i]![0]).toHaveLength(Math.min(5000, frames - start));
    expect(distance(pieces[i]!, whole, start)).toBe(0);
  });
  expect(sound.warnings).toEqual([]);
}

describe.skipIf(!hasFfmpeg)('against ffmpeg (needs it)', { timeout: 60_000 }, () => {
  let files: Map<Recipe, Specimen>;
  beforeAll(() => void (files = specimens([...EXACT, ...LOSSY, ...PADDED])), 60_000);

  it.for(EXACT)('%s, %i Hz × %i: every sample, read whole or from any place', (example) =>
    agrees(example, files.get(example)!, 0),
  );

  // Decoders round differently, and one of Opus is not bound to the bit. One sample's slip would give 4e-3 or more.
  it.for(LOSSY)('%s, %i Hz × %i: the recording’s own length, and no seams', (example) =>
    agrees(example, files.get(example)!, 5e-4),
  );

  it.for(PADDED)('%s, %i Hz × %i: all that ffmpeg finds', (example) => {
    const specimen = files.get(example)!;
    return agrees(example, { ...specimen, frames: specimen.wanted[0]!.length }, example[4]);
  });

  it.for(['-f mp3 -write_xing 0 -id3v2_version 0', '-f wav -c libmp3lame'])(
    '%s: with no word of the delay, every frame plays',
    async (options) => {
      const { bytes } = made([options, 44_100, 2, 4]);
      const wanted = oracle(bytes, 2);
      const sound = await openSound(blobOf(bytes));
      expect(sound.frames).toBe(wanted[0]!.length);
      expect(distance(await sound.read(0, sound.frames), wanted)).toBeLessThan(5e-4);
    },
  );

  describe.for([
    '-f flac',
    '-f mp3',
    '-f ogg -c libvorbis',
    '-f ogg -c libopus',
    '-f aiff',
    '-f ipod -c alac -movflags faststart',
  ])('%s', (options) => {
    let file: Buffer | undefined;
    const bytes = (): Buffer => (file ??= made([options, 48_000, 2, 4]).bytes);
    const samplesOf = async (blob: Blob): Promise<Float32Array[]> =>
      (await openSound(blob)).read(0, Infinity);

    it('reads the same between tags', async () => {
      const tagged = await samplesOf(blobOf(id3(3000), id3(20), bytes(), 'TAG'.padEnd(128)));
      expect(tagged[0]).toHaveLength(4 * 48_000);
      expect(distance(tagged, await samplesOf(blobOf(bytes())))).toBe(0);
    });

    it('plays as far as it goes when cut, and says so', async () => {
      const sound = await openSound(blobOf(bytes().subarray(0, bytes().length * 0.7)));
      expect(sound.frames).toBeGreaterThan(48_000);
      expect(sound.frames).toBeLessThan(3 * 48_000);
      expect(distance(await sound.read(0, Infinity), await samplesOf(blobOf(bytes())))).toBe(0);
      expect(sound.warnings).toEqual(['The file is cut short, so it plays as far as it goes.']);
    });

    it('is refused when cut before its samples', async () => {
      for (const length of [11, 30, 50])
        await expect(openSound(blobOf(bytes().subarray(0, length)))).rejects.toThrow(/cut short/);
    });

    it('gives samples or a FormatError whatever befalls its bytes', async () => {
      const random = seeded(5);
      const head = bytes().subarray(0, 24_000);
      for (let round = 0; round < 40; round++) {
        const broken = Uint8Array.from(head);
        for (let i = 0; i < 3; i++) broken[Math.floor(random() ** 4 * head.length)] = random() * 256;
        await openSound(blobOf(broken))
          .then((sound) => sound.read(0, 20_000))
          .then(
            (lanes) => expect(lanes.every((lane) => lane.every(Number.isFinite))).toBe(true),
            (error: unknown) => expect(error).toHaveProperty('name', 'FormatError'),
          );
      }
    });
  });

  it.for(['-f flac', '-f ogg -c flac'])(
    '%s: damage is silent, and what follows keeps its place',
    async (options) => {
      const { bytes, frames } = made([options, 48_000, 1, 6]);
      const [wanted] = oracle(bytes, 1);
      const sound = await openSound(blobOf(bytes.fill(0, bytes.length >> 2, (bytes.length >> 2) + 100)));
      const [found] = await sound.read(0, Infinity);
      expect(found).toHaveLength(frames);
      expect(found!.every((value, i) => value === wanted![i] || value === 0)).toBe(true);
      expect(found!.filter((value, i) => value !== wanted![i]).length).toBeLessThan(frames / 4);
      expect(sound.warnings).toEqual(['Part of the file is damaged, and plays as silence.']);
    },
  );

  it('gives a Vorbis file of one page its whole length, of which ffmpeg loses the end', async () => {
    const { bytes, frames } = made(['-f ogg -c libvorbis', 96_000, 2, 0.7]);
    const found = await (await openSound(blobOf(bytes))).read(0, Infinity);
    expect(found[0]).toHaveLength(frames);
    expect(distance(oracle(bytes, 2), found)).toBeLessThan(5e-4);
  });

  it('reads a FLAC that was written to a pipe, and so states no length', async () => {
    const { bytes, frames } = made(['-f flac', 48_000, 1, 1]);
    expect((await openSound(blobOf(bytes.fill(0, 22, 26)))).frames).toBe(frames);
  });

  it('reads an Ogg that does not count from 0', async () => {
    const { bytes, frames } = made(['-f ogg -c libvorbis -output_ts_offset 100', 48_000, 1, 3]);
    expect(await openSound(blobOf(bytes))).toMatchObject({ frames, warnings: [] });
  });

  it.for([
    ['-f wav -c adpcm_yamaha', 'a WAV file in Yamaha ADPCM'],
    ['-f mp2', 'MP2 (MPEG layer II)'],
    ['-f mp4 -c ac3', 'an MP4 file with its sound in AC-3'],
    ['-f caf', 'a Core Audio file'],
  ])('%s is refused by name', async ([options, name]) => {
    const file = blobOf(made([options!, 44_100, 1, 0.1]).bytes);
    expect(await isSound(file)).toBe(true);
    await expect(openSound(file)).rejects.toThrow(`This is ${name}, which cannot be read.`);
  });
});
