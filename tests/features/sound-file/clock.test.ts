import { describe, expect, it } from 'vitest';
import type { FileOutput } from '../../../src/audio/file-output';
import { FileVoice } from '../../../src/audio/file-voice';
import { FileClock } from '../../../src/features/sound-file/clock';
import { LoopBuffer } from '../../../src/features/sound-file/loop-buffer';
import type { Fetch } from '../../../src/features/sound-file/reader';
import { openSound } from '../../../src/formats/sound';
import { blobOf, chirps, distance, floatWav } from '../../formats/sound/files';

const BLOCK = 128;
/** Frames between the worklet and the ear. */
const LATENCY = 1000;

/** A deck, a tape head and a spool, in a time that moves only when told to. */
async function rigOf(fileRate: number, lanes: readonly Float32Array[], deviceRate = 48_000) {
  const file = await openSound(blobOf(floatWav(fileRate, lanes)));
  const loop = new LoopBuffer(file);
  const head = new FileVoice(deviceRate);
  const jobs: (() => Promise<void>)[] = [];
  const fetch: Fetch = ({ start, count, device }, signal, deliver) =>
    jobs.push(async () => {
      if (signal.aborted) return;
      deliver(
        await (device ? loop.sound(start, count, device.sampleRate, device.wiring) : loop.read(start, count)),
      );
    });
  let frame = 0;
  const now = (): number => (1000 * frame) / deviceRate;
  const output: FileOutput = {
    sampleRate: deviceRate,
    send: (command) => head.obey(command),
    heardFrame: () => frame - LATENCY,
    reachableFrame: () => frame + 300,
    close: () => undefined,
  };
  const clock = new FileClock(file, fetch);
  const played: number[][] = [[], [], []];
  const drawn = { x: [] as number[], brightness: [] as number[], rates: new Set<number>() };

  async function run(
    seconds: number,
    { hidden = false, stalled = false, lateClock = false } = {},
  ): Promise<void> {
    for (const until = frame + seconds * deviceRate; frame < until;) {
      if (!stalled) for (const job of jobs.splice(0)) await job();
      for (let block = 0; block < 8; block++, frame += BLOCK) {
        const outputs = played.map(() => new Float32Array(BLOCK));
        head.play(outputs, lateClock ? frame - block * BLOCK : frame);
        played.forEach((lane, i) => lane.push(...outputs[i]!));
      }
      if (hidden) clock.advance(now());
      else clock.draw(now(), { feed });
    }
  }
  function feed(
    { x, brightness }: { x: ArrayLike<number>; brightness?: ArrayLike<number> },
    rate: number,
  ): void {
    drawn.x.push(...Array.from(x));
    drawn.brightness.push(...Array.from(brightness!));
    drawn.rates.add(rate);
  }
  clock.setMotion('running', 0);
  return { clock, run, now, played, drawn, connect: () => clock.setOutput(output, now()) };
}

const tone = (rate: number, hertz: number, seconds: number, level = 0.9): Float32Array =>
  Float32Array.from({ length: rate * seconds }, (_, i) => level * Math.cos((2 * Math.PI * hertz * i) / rate));
const onset = (lane: readonly number[]): number => lane.findIndex((value) => value !== 0);
const steepest = (lane: readonly number[]): number => distance([lane.slice(1)], [lane]);

describe('a sound file on the deck', { timeout: 30_000 }, () => {
  it('repeats no block while the worklet’s clock is left behind', async () => {
    const [right, late] = await Promise.all(
      [false, true].map(async (lateClock) => {
        const { run, played, connect } = await rigOf(48_000, chirps(48_000, 2, 24_000));
        connect();
        await run(0.3, { lateClock });
        return played;
      }),
    );
    expect(steepest(right[0])).toBeGreaterThan(0);
    expect(distance(late, right)).toBe(0);
  });

  it('plays every sample unchanged at equal rates, round a loop, with brightness when asked', async () => {
    const lanes = [...chirps(48_000, 2, 7001), tone(7001, 3, 1)];
    const { clock, run, played, connect } = await rigOf(48_000, lanes);
    clock.setWiring({ thirdIsBrightness: true }, 0);
    connect();
    await run(0.6);
    const start = onset(played[0]!);
    const heard = played.map((lane) => lane.slice(start));
    expect(heard[0]!.length).toBeGreaterThan(3 * 7001);
    const wanted = lanes.map((lane, c) =>
      heard[0]!.map((_, i) => Math.max(lane[i % 7001]!, c === 2 ? 0 : -1)),
    );
    expect(distance(heard, wanted)).toBe(0);
  });

  it.for([192_000, 44_100])(
    'at %i Hz draws its own samples, and sounds a pure tone with no seam',
    async (rate) => {
      const lane = tone(rate, 1000, 0.21);
      const { run, played, drawn, connect } = await rigOf(rate, [lane]);
      connect();
      await run(0.7);
      expect([...drawn.rates]).toEqual([rate]);
      expect(distance([drawn.x], [drawn.x.map((_, i) => lane[i % lane.length]!)])).toBe(0);

      const heard = played[0]!.slice(onset(played[0]!));
      expect(distance([heard.slice(100)], [tone(48_000, 1000, 1)], 100)).toBeLessThan(1e-4);
      expect(Math.abs(drawn.x.length - ((heard.length - LATENCY) * rate) / 48_000)).toBeLessThanOrEqual(1);
    },
  );

  it('draws by the wall clock, and takes the sound up where the picture is', async () => {
    const [lane] = chirps(48_000, 1, 48_000);
    const { run, played, drawn, connect } = await rigOf(48_000, [lane!]);
    await run(0.3);
    const before = drawn.x.length;
    expect(played[0]!.length - before).toBeLessThanOrEqual(2 * 8 * BLOCK);
    const joined = played[0]!.length;
    connect();
    await run(0.3);
    expect(drawn.x.length - before).toBeCloseTo(played[0]!.length - joined, -1);
    expect(drawn.x.slice(-100)).toEqual(played[0]!.slice(-LATENCY - 100, -LATENCY));
  });

  it('never clicks: on joining, seeking, pausing, resuming, running dry or ending', async () => {
    const { clock, run, now, played, connect } = await rigOf(48_000, [tone(48_000, 20, 4)]);
    await run(0.1);
    const steps = [
      connect,
      () => clock.seek(1.025, now()),
      () => clock.setMotion('paused', now()),
      () => clock.setMotion('running', now()),
    ];
    for (const step of steps) {
      step();
      await run(0.15);
    }
    await run(2.3, { stalled: true });
    expect(played[0]!.at(-1)).toBe(0);
    clock.setLooping(false);
    await run(0.1);
    expect(Math.max(...played[0]!.slice(-2400))).toBeGreaterThan(0.8);
    await run(0.6);
    expect([clock.ended, clock.seconds, played[0]!.at(-1)]).toEqual([true, 4, 0]);
    // The tone's own steepest step is 0.0024, and a cut would be up to 1.8.
    expect(steepest(played[0]!)).toBeLessThan(0.01);
  });

  it('holds in a pause, and shows a place that is sought in one', async () => {
    const [lane] = chirps(8000, 1, 16_000);
    const { clock, run, now, drawn } = await rigOf(8000, [lane!]);
    await run(0.2);
    clock.setMotion('paused', now());
    const count = drawn.x.length;
    await run(0.2);
    expect(drawn.x).toHaveLength(count);
    clock.seek(1.5, now());
    await run(0.2);
    expect([clock.seconds, drawn.x.at(-1), drawn.brightness[count]]).toEqual([1.5, lane![11_999], 0]);
  });

  it('plays on unseen, and then draws only the last of what it missed', async () => {
    const [lane] = chirps(8000, 1, 80_000);
    const { run, played, drawn, connect } = await rigOf(8000, [lane!], 8000);
    connect();
    await run(6, { hidden: true });
    await run(0.01);
    expect(distance([played[0]!.slice(onset(played[0]!))], [lane!])).toBe(0);
    expect(drawn.x.length).toBeLessThan(8000);
    expect(drawn.x.at(-1)).toBe(played[0]!.at(-LATENCY - 1));
  });

  it('keeps a float file’s excess from the speakers', async () => {
    const { run, played, connect } = await rigOf(48_000, [tone(48_000, 100, 0.1, 8000)]);
    connect();
    await run(0.2);
    expect(Math.max(...played[0]!)).toBe(1);
  });
});
