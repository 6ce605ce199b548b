// AAC's containers. The decoder in Node is ffmpeg's, so what is judged is which packets are decoded and which samples are kept.
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { openSound } from '../../../src/formats/sound';
import { hasFfmpeg } from '../../data';
import { blobOf, chirps, distance, encode, floatWav, madeBy, oracle, seeded } from './files';
import { asHighEfficiency, withEdits, withGaplessNote } from './mp4-boxes';

const RATE = 48_000;
const SOURCE = chirps(RATE, 2, RATE);
const CUT_SHORT = 'The file is cut short, so it plays as far as it goes.';

async function read(file: Uint8Array): Promise<{ lanes: Float32Array[]; warnings: readonly string[] }> {
  const sound = await openSound(blobOf(file));
  return { lanes: await sound.read(0, Infinity), warnings: sound.warnings };
}

describe.skipIf(!hasFfmpeg)('AAC (needs ffmpeg)', { timeout: 60_000 }, () => {
  let m4a: Buffer;
  /** What ffmpeg finds in it. */
  let wanted: Float32Array[];
  const remade = (options: string): Buffer => madeBy(`ffmpeg ${options} out`, { in: m4a });
  beforeAll(() => {
    m4a = encode(RATE, SOURCE, '-f ipod -aac_pns 0');
    wanted = oracle(m4a, 2);
  });
  afterEach(() => void vi.unstubAllEnvs());

  it('lies on the recording, sample for sample', async () => {
    const click = new Float32Array(9999).map((_, i) => (i === 5000 ? 0.9 : 0));
    const [lane] = (await read(encode(RATE, [click], '-f ipod'))).lanes;
    expect([lane!.length, lane!.indexOf(Math.max(...lane!))]).toEqual([9999, 5000]);
  });

  it('takes the delay and the length from Apple’s tag', async () => {
    const { lanes } = await read(withGaplessNote(m4a, 2112, 40_000));
    expect(lanes[0]).toHaveLength(40_000);
    expect(distance(lanes, wanted, 2112 - 1024)).toBeLessThan(1e-6);
  });

  it('plays what an editor has kept, and does not wait for a picture', async () => {
    const { lanes } = await read(
      withEdits(m4a, [
        [500, -1],
        [100, 1024 + 30_000],
        [200, 1024 + 5000],
      ]),
    );
    expect(lanes[0]).toHaveLength(4800 + 9600);
    expect(
      distance(
        lanes.map((lane) => lane.subarray(0, 4800)),
        wanted,
        30_000,
      ),
    ).toBeLessThan(1e-6);
    expect(
      distance(
        lanes.map((lane) => lane.subarray(4800)),
        wanted,
        5000,
      ),
    ).toBeLessThan(1e-6);
  });

  it.for(['-f mov', '-f mp4 -movflags delay_moov+omit_tfhd_offset -frag_duration 200000'])(
    'finds the sound of a video: %s',
    async (format) => {
      const { lanes } = await read(
        remade(`-f lavfi -i testsrc=d=1:s=160x120 -i in -c:v mjpeg -c:a copy ${format}`),
      );
      expect(lanes[0]).toHaveLength(RATE);
      expect(distance(lanes, wanted)).toBeLessThan(1e-6);
    },
  );

  it.for([5, 29] as const)('gives HE-AAC of type %i at twice its core’s rate', async (type) => {
    const file = asHighEfficiency(encode(24_000, chirps(24_000, 1, 12_000), '-f ipod'), type);
    const sound = await openSound(blobOf(file));
    expect(sound).toMatchObject({ sampleRate: 48_000, channels: 2, frames: 24_000 });
    // ffmpeg counts the edit's 1,024 units as samples of the doubled rate.
    expect(
      distance(await sound.read(0, Infinity), oracle(withEdits(file, [[9000, 0]]), 2), 2048),
    ).toBeLessThan(1e-6);
  });

  it.for(['-f adts', '-f ipod -movflags faststart', '-f mp4 -movflags empty_moov -frag_duration 200000'])(
    '%s plays as far as it goes when cut, and says so',
    async (format) => {
      const file = remade(`-i in -c copy ${format}`);
      const { lanes, warnings } = await read(file.subarray(0, file.length * 0.7));
      expect(lanes[0]!.length).toBeGreaterThan(RATE / 2);
      expect(distance(lanes, oracle(file, 2))).toBeLessThan(1e-6);
      expect(warnings).toEqual([CUT_SHORT]);
    },
  );

  it('reads ADTS that begins in the middle of a frame', async () => {
    const file = remade('-i in -c copy -f adts');
    const [whole, late] = [oracle(file, 2), (await read(file.subarray(20))).lanes];
    expect(
      distance(
        late.map((lane) => lane.subarray(1024)),
        whole,
        2048,
      ),
    ).toBeLessThan(1e-6);
  });

  it('leaves a damaged packet silent, and the rest in place', async () => {
    const middle = m4a.length >> 1;
    const { lanes, warnings } = await read(Buffer.from(m4a).fill(0xff, middle, middle + 400));
    expect(lanes[0]).toHaveLength(RATE);
    expect(
      lanes[0]!.filter((value, i) => !(Math.abs(value - wanted[0]![i]!) < 1e-6)).length,
    ).toBeLessThanOrEqual(4 * 1024);
    expect(warnings).toEqual(['Part of the file is damaged, and plays as silence.']);
  });

  it.for<[string, () => Uint8Array]>([
    ['it has no index, which a recorder writes last', () => m4a.subarray(0, m4a.length >> 1)],
    ['an MP4 file with no sound in it', () => remade('-f lavfi -i testsrc=d=0.1 -c mjpeg -f mp4')],
    ['copy-protected', () => Buffer.from(m4a.toString('latin1').replace('mp4a', 'drms'), 'latin1')],
  ])('is refused with its cause: %s', async ([message, file]) => {
    await expect(read(file())).rejects.toThrow(message);
  });

  it('says what to do on a machine with no ffmpeg', async () => {
    vi.stubEnv('PATH', '/nowhere');
    await expect(read(m4a)).rejects.toThrow(
      'AAC is decoded by ffmpeg, and none was found on PATH. Install ffmpeg',
    );
  });

  it.for([
    '-f ipod -c alac',
    '-f mp4 -c alac -movflags empty_moov -frag_duration 20000',
    '-f wav -c adpcm_ms',
    '-f wav -c adpcm_ima_wav',
    '-f aiff -c adpcm_ima_qt',
  ])('%s gives a few samples or a FormatError, whatever its headers claim', async (options) => {
    const file = madeBy(`ffmpeg -i in ${options} out`, {
      in: floatWav(8000, [new Float32Array(9000).fill(0.25)]),
    });
    const [random, outcomes] = [seeded(3), new Set<string>()];
    const reach = options.includes('alac') ? file.length : 100;
    for (let round = 0; round < 400; round++) {
      const broken = Buffer.from(file);
      for (let i = 0; i < 3; i++) broken[Math.floor(random() * reach)] = [0, 255, random() * 256][round % 3]!;
      await read(broken).then(
        ({ lanes }) => outcomes.add(lanes[0]!.length < 1e6 ? 'samples' : 'too many'),
        (error: Error) => outcomes.add(error.name === 'FormatError' ? error.name : String(error.stack)),
      );
    }
    expect([...outcomes].sort()).toEqual(['FormatError', 'samples']);
  });
});
