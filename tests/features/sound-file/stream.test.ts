import { describe, expect, it } from 'vitest';
import { LoopBuffer } from '../../../src/features/sound-file/loop-buffer';
import type { ReadChunk } from '../../../src/features/sound-file/reader';
import { FileStream } from '../../../src/features/sound-file/stream';
import { openSound } from '../../../src/formats/sound';
import { applyOptions, DEFAULTS, type ScopeOptions } from '../../../src/scope/options';
import type { SampleSink } from '../../../src/scope/playout';
import { FRAME } from '../../../src/scope/views/vector-display';
import { Viewer } from '../../../src/scope/views/viewer';
import { BLOCK } from '../../../src/wasm/layout';
import { LATENCY, RATE, Simulation } from '../../audio/simulation';
import { blobOf, chirps, distance, floatWav } from '../../formats/sound/files';

/** A file that plays through a player and a simulated worklet, in a time that moves only when told to. */
async function playing(fileRate: number, channels: readonly Float32Array[], patch?: string) {
  const file = await openSound(blobOf(floatWav(fileRate, channels)));
  const loop = new LoopBuffer(file);
  const jobs: (() => Promise<void>)[] = [];
  const read: ReadChunk = ({ start, count, device }, signal, deliver) =>
    jobs.push(async () => {
      if (signal.aborted) return;
      deliver(
        await (device ? loop.sound(start, count, device.sampleRate, device.wiring) : loop.read(start, count)),
      );
    });
  const simulation = new Simulation(patch);
  const { player } = simulation;
  const stream = new FileStream(
    file,
    read,
    { moveSource: (command) => player.send({ kind: 'source', ...command }) },
    RATE,
  );
  simulation.onPacket = (packet) => stream.receive(packet);
  const drawn = { x: [] as number[], brightness: [] as number[], rates: new Set<number>() };
  const record: SampleSink['feed'] = ({ x, brightness }, rate) => {
    Array.from(x).forEach((value, i) => (drawn.x.push(value), drawn.brightness.push(brightness?.[i])));
    drawn.rates.add(rate);
  };

  async function run(
    seconds: number,
    { hidden = false, stalled = false, feed = record } = {},
  ): Promise<void> {
    for (let done = 0; done < seconds * RATE; done += 8 * BLOCK) {
      if (!stalled) for (const job of jobs.splice(0)) await job();
      simulation.run(8);
      if (!hidden) stream.draw(simulation.clock.at(-1), { feed });
    }
  }
  function connect(): void {
    expect(player.handOver(simulation, simulation.now)).toBe(true);
    stream.setOutput(simulation);
  }
  return { stream, simulation, player, run, connect, played: simulation.channels, drawn };
}

async function sounding(fileRate: number, channels: readonly Float32Array[], patch?: string) {
  const parts = await playing(fileRate, channels, patch);
  parts.connect();
  await parts.run(0.1);
  parts.stream.seek(0);
  return parts;
}

const tone = (rate: number, hertz: number, seconds: number, level = 0.9): Float32Array =>
  Float32Array.from({ length: rate * seconds }, (_, i) => level * Math.cos((2 * Math.PI * hertz * i) / rate));
const onset = (channel: readonly number[]): number => channel.findIndex((value) => value !== 0);
const steepest = (channel: readonly number[]): number => distance([channel.slice(1)], [channel]);

describe('a sound file', { timeout: 60_000 }, () => {
  it('plays every sample unchanged at equal rates, round a loop, with brightness when asked', async () => {
    const channels = [...chirps(RATE, 2, 7001), tone(7001, 3, 1)];
    const { stream, run, played } = await sounding(RATE, channels);
    stream.setWiring({ thirdIsBrightness: true });
    await run(0.6);
    const heard = played.map((channel) => channel.slice(onset(played[0])));
    expect(heard[0].length).toBeGreaterThan(3 * 7001);
    const wanted = channels.map((channel, c) =>
      heard[0].map((_, i) => Math.max(channel[i % 7001], c === 2 ? 0 : -1)),
    );
    expect(distance(heard, wanted)).toBe(0);
  });

  it('is not disturbed by the patch or its edits, and restarts from its very first sample', async () => {
    const [channel] = chirps(RATE, 1, RATE);
    const { stream, simulation, player, run, played } = await sounding(RATE, [channel], 'circle(440)');
    await run(0.1);
    player.send({ kind: 'restart' });
    stream.seek(0);
    await run(0.02);
    const from = played[0].length - 2 * BLOCK;
    await run(0.1);
    simulation.load('square(100)');
    await run(0.2);
    const heard = played[0].slice(from);
    expect(heard.length - onset(heard)).toBeGreaterThan(0.25 * RATE);
    expect(distance([heard.slice(onset(heard))], [channel])).toBe(0);
  });

  it.for([192_000, 44_100])(
    'at %i Hz draws its own samples, and sounds a pure tone with no seam',
    async (rate) => {
      const channel = tone(rate, 1000, 0.21);
      const { run, played, drawn } = await sounding(rate, [channel]);
      await run(0.7);
      expect([...drawn.rates]).toEqual([rate]);
      expect(distance([drawn.x], [drawn.x.map((_, i) => channel[i % channel.length])])).toBe(0);

      const heard = played[0].slice(onset(played[0]));
      expect(distance([heard.slice(100)], [tone(RATE, 1000, 1)], 100)).toBeLessThan(1e-4);
      expect(Math.abs(drawn.x.length - ((heard.length - LATENCY) * rate) / RATE)).toBeLessThanOrEqual(1);
    },
  );

  it('draws with no sound and no patch, and neither waits nor jumps when the sound comes and goes', async () => {
    const [channel] = chirps(RATE, 1, 2 * RATE);
    const { stream, simulation, player, run, played, drawn, connect } = await playing(RATE, [channel]);
    stream.seek(0);
    await run(0.3);
    const [before, joined] = [drawn.x.length, played[0].length];
    expect(before).toBeGreaterThan(0.25 * RATE);
    connect();
    await run(0.3);
    expect(Math.abs(drawn.x.length - before - (played[0].length - joined))).toBeLessThanOrEqual(BLOCK / 2);
    expect(drawn.x.slice(-100)).toEqual(played[0].slice(-LATENCY - 100, -LATENCY));
    // This worklet never gives the engine back.
    Object.assign(simulation, { running: false, answering: false });
    stream.setOutput(undefined);
    player.takeBack(simulation.now);
    await run(0.8);
    expect(drawn.x.length).toBeGreaterThan(RATE);
    expect(distance([drawn.x], [channel])).toBe(0);
  });

  it('never clicks: on joining, seeking, pausing, resuming, running dry, ending or giving way to the patch', async () => {
    const { stream, player, run, played, connect } = await playing(RATE, [tone(RATE, 20, 4)], '(0.5, 0)');
    stream.seek(0);
    await run(0.1);
    const steps = [
      connect,
      () => stream.seek(1.025),
      () => player.send({ kind: 'pause' }),
      () => player.send({ kind: 'run' }),
    ];
    for (const step of steps) {
      step();
      await run(0.15);
    }
    await run(2.3, { stalled: true });
    expect(played[0].at(-1)).toBe(0);
    stream.setLooping(false);
    await run(0.1);
    expect(Math.max(...played[0].slice(-2400))).toBeGreaterThan(0.8);
    await run(0.8);
    expect([stream.ended, stream.seconds, played[0].at(-1)]).toEqual([true, 4, 0]);
    player.send({ kind: 'source', run: 0, from: 0, until: 0 });
    await run(0.1);
    expect(played[0].at(-1)).toBe(0.5);
    stream.seek(2);
    await run(0.1);
    // The tone's own steepest step is 0.0024, and a cut would be up to 1.8.
    expect(steepest(played[0])).toBeLessThan(0.01);
  });

  it('holds in a pause, and shows a place that is sought in one', async () => {
    const [channel] = chirps(8000, 1, 16_000);
    const { stream, player, run, drawn } = await playing(8000, [channel]);
    stream.seek(0);
    await run(0.2);
    player.send({ kind: 'pause' });
    await run(0.02);
    const count = drawn.x.length;
    await run(0.2);
    expect(drawn.x).toHaveLength(count);
    stream.seek(1.5, true);
    await run(0.2);
    expect([stream.seconds, drawn.x.at(-1), drawn.brightness.at(-8000)]).toEqual([1.5, channel[11_999], 0]);
  });

  it.for<ScopeOptions>([
    { view: 'spectrum' },
    { view: 'time' },
    { view: 'time', timebase: 0.5 },
    { view: 'radial' },
    { view: 'xy', autogain: true },
  ])('sought in a pause with %j, leaves nothing of the old place', async (options) => {
    const settings = applyOptions(DEFAULTS, options);
    // The two files differ only at the old place.
    const [first, second] = await Promise.all(
      [tone(8000, 50, 1), tone(8000, 1500, 1, 0.02)].map(async (old) => {
        const { stream, player, run } = await playing(8000, [
          Float32Array.of(...old, ...tone(8000, 700, 2, 0.05)),
        ]);
        const viewer = new Viewer();
        let path: number[] = [];
        const feed: SampleSink['feed'] = (samples, rate) => {
          path = [
            ...path,
            ...Array.from(viewer.follow(samples, rate, settings).samples.y).slice(-FRAME),
          ].slice(-FRAME);
        };
        stream.seek(0);
        await run(0.4, { feed });
        player.send({ kind: 'pause' });
        stream.seek(2.25, true);
        await run(0.1, { feed });
        // The beam's flyback has no place.
        return path.map((y) => y || 0);
      }),
    );
    expect(Math.max(...first) - Math.min(...first)).toBeGreaterThan(0.04);
    expect(distance([first], [second])).toBeLessThan(1e-6);
  });

  it('plays on unseen, and then draws only the last of what it missed', async () => {
    const [channel] = chirps(RATE, 1, 7 * RATE);
    const { run, played, drawn } = await sounding(RATE, [channel]);
    await run(6, { hidden: true });
    await run(0.01);
    expect(distance([played[0].slice(onset(played[0]))], [channel])).toBe(0);
    expect(drawn.x.length).toBeLessThan(RATE);
    expect(drawn.x.at(-1)).toBe(played[0].at(-LATENCY - 1));
  });

  it('keeps a float file’s excess from the speakers', async () => {
    const { run, played } = await sounding(RATE, [tone(RATE, 100, 0.1, 8000)]);
    await run(0.2);
    expect(Math.max(...played[0])).toBe(1);
  });
});
