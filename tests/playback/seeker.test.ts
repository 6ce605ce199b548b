import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { toLoadable } from '../../src/engine/loadable';
import { Checkpoints, MOST_KEPT } from '../../src/playback/checkpoints';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { RATE } from '../audio/simulation';
import { joined, steepest } from '../play';
import { differences, playedThrough, SeekingPage } from './seeking';

/** A moving phase, an echo that never dies away, and an early swell that the fit gain remembers. */
const HISTORY = `level = slider(0.4, 0, 1)
tone = sine(300 + 80 * lfo(0.3)) * (if t < 0.5 then 4 else level)
(tone, feedback(p => 0.1 * tone + 0.9 * delay(p, 70ms)))`;
const OTHER = HISTORY.replace('300', '410');
/** Slow enough for any jump in it to stand out. */
const SMOOTH = 'bpm = 133\n(sine(31 + 5 * lfo(0.3)) * 0.8, 0)';
/** Samples in the fade at a jump. */
const CUT = 240;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe.each(['off', 'on'])('with the sound %s', (sound) => {
  function open(text: string, bpm?: number): SeekingPage {
    const page = new SeekingPage(text, bpm);
    page.run(20);
    if (sound === 'on') page.soundOn();
    page.run(80);
    return page;
  }
  const xOf = (packets: SeekingPage['packets']) => joined(packets.map(({ samples }) => samples.x));

  test.each([
    ['waits for it', undefined],
    ['goes there at once', 120],
  ])('a seek that %s ends in the samples of playing through, forwards and back', async (_, bpm) => {
    const [page, whole] = [open(HISTORY, bpm), await playedThrough(HISTORY, 12)];
    for (const beat of [17.3, 3.01, 0]) {
      page.seeker.seek(beat);
      expect(page.seeker.target.value).toBe(beat);
      page.settle();
      const packets = page.next(100);
      expect(packets[0].position / RATE - beat / 2).toBeGreaterThan(0);
      expect(packets[0].position / RATE - beat / 2).toBeLessThan(0.7);
      expect(differences(packets, whole)).toBe(0);
      expect(page.seeker.target.value).toBeUndefined();
    }
  });

  test('a far seek is there within 50 ms, and neither that nor the exact state clicks', () => {
    const page = open(SMOOTH, 133);
    const from = page.packets.length - 1;
    page.seeker.seek(40);
    expect(page.next(18).at(-1)!.beat).toBeCloseTo(40, 0);
    expect(page.seeker.working.value).toBe(true);
    page.settle();
    // The sine's own slope, and that of a smooth step across its whole swing.
    expect(steepest(xOf(page.packets.slice(from)))).toBeLessThan(
      (0.8 * 2 * Math.PI * 36) / RATE + (1.5 * 1.6) / CUT,
    );
  });

  test('the latest seek wins, and an edit and a moved control meanwhile are kept', async () => {
    const page = open(HISTORY, 120);
    page.seeker.seek(60);
    page.run(30);
    page.seeker.seek(12);
    page.run(5);
    page.load(OTHER, 120);
    page.run(5);
    page.playback.move(0, [0.9]);
    page.settle();
    expect(differences(page.next(50), await playedThrough(OTHER.replace('0.4', '0.9'), 8))).toBe(0);
  });

  test('a seek in a pause draws the place in silence, and goes on from its very sample', async () => {
    const [page, whole] = [open(HISTORY, 120), await playedThrough(HISTORY, 7)];
    page.playback.act('pause');
    page.run(30);
    const played = page.simulation.heard.length;
    page.seeker.seek(12.001);
    page.settle();
    page.run(120);
    expect(page.playback.seconds.value).toBe(288_024 / RATE);
    expect(whole.x.subarray(288_024, 288_024 + RATE / 5).join()).toContain(
      page.packets.at(-1)!.samples.x.join(),
    );
    expect(page.simulation.heard.slice(played).some(Boolean)).toBe(false);
    page.playback.act('run');
    const packets = page.next(50);
    expect(packets[0].position).toBe(288_024 + BLOCK);
    expect(differences(packets, whole)).toBe(0);
  });

  test('a seek ends a stop with nothing of the start heard, and a stop ends a seek', async () => {
    const page = open(HISTORY);
    page.playback.act('stop');
    page.run(2);
    page.seeker.seek(4);
    const after = page.next(120).slice(10);
    const sounding = after.filter(({ levelAfter }) => levelAfter > 0);
    expect(sounding[0].position).toBe(2 * RATE + BLOCK);
    expect(differences(sounding, await playedThrough(HISTORY, 3))).toBe(0);
    page.seeker.seek(20);
    page.playback.act('restart');
    expect(page.next(200).at(-1)!.position).toBeLessThan(200 * BLOCK);
  });

  test('each pass of a loop has the same length and the samples of playing through', async () => {
    const text = `bpm = 533\n${HISTORY}`;
    const [page, whole] = [open(text, 533), await playedThrough(text, 2)];
    const [from, to] = [8, 12].map((beat) => Math.ceil((beat * 60 * RATE) / 533));
    page.seeker.setLoop({ from: 8, to: 12 });
    page.run(700);
    const made = vi.spyOn(WebAssembly, 'Instance');
    page.run(500);
    expect(made).not.toHaveBeenCalled();
    made.mockRestore();
    const x = xOf(page.packets);
    expect(x.length).toBeGreaterThan(to + 4 * (to - from));
    const wrong = x.filter((value, n) => {
      const within = (n - to) % (to - from);
      return n < to ? value !== whole.x[n] : within >= CUT && value !== whole.x[from + within];
    });
    expect(wrong).toHaveLength(0);
    page.seeker.setLoop(undefined);
    expect(page.next(300).at(-1)!.beat).toBeGreaterThan(12.5);
  });

  test('a loop stays in time and does not click under a stream of edits, and ends up exact', async () => {
    const text = (n: number) => `bpm = 480\n(sine(${31 + n / 100} + 5 * lfo(0.3)) * 0.8, 0)`;
    const page = open(text(0), 480);
    page.seeker.setLoop({ from: 4, to: 6 });
    for (let n = 1; n <= 80; n++) {
      page.load(text(n), 480);
      page.run(n % 10 === 0 ? 45 : 5);
    }
    page.settle();
    page.run(100);
    const looped = page.packets.filter(({ start }) => start > 36_000);
    expect(looped.filter(({ start, position }) => (start + BLOCK - position) % 12_000 !== 0)).toEqual([]);
    expect(Math.max(...looped.map(({ beat }) => beat))).toBeLessThan(6.2);
    expect(steepest(xOf(looped))).toBeLessThan((0.8 * 2 * Math.PI * 37) / RATE + (1.5 * 1.6) / CUT);
    const inside = page.next(100).filter(({ position }) => position > 24_000 + CUT + BLOCK);
    expect(differences(inside, await playedThrough(text(80), 1))).toBe(0);
  });

  test('a loop follows its boundaries and the tempo', () => {
    const page = open('bpm = 480\ncircle()', 480);
    const reach = () => {
      page.run(300);
      const beats = page.next(300).map(({ beat }) => beat);
      return [Math.min(...beats), Math.max(...beats)].map((beat) => Math.round(beat * 10) / 10);
    };
    page.seeker.setLoop({ from: 4, to: 6 });
    expect(reach()).toEqual([4, 6]);
    page.load('bpm = 700\ncircle()', 700);
    expect(reach()).toEqual([4, 6]);
    page.seeker.setLoop({ from: 4, to: 9 });
    expect(reach()).toEqual([4, 9]);
    page.seeker.setLoop({ from: 1, to: 2 });
    expect(reach()).toEqual([1, 2]);
  });
});

test('a loop and a seek go on as the sound is turned on and off', async () => {
  const text = `bpm = 480\n${HISTORY}`;
  const [page, whole] = [new SeekingPage(text, 480), await playedThrough(text, 6)];
  page.seeker.seek(40);
  page.seeker.setLoop({ from: 40, to: 44 });
  page.run(3);
  for (const turn of [() => page.soundOn(), () => page.simulation.player.takeBack(page.simulation.now)]) {
    turn();
    page.settle();
    page.run(200);
    const inside = page.next(400).filter(({ position }) => position > 5 * RATE + CUT + BLOCK);
    expect(Math.max(...inside.map(({ beat }) => beat))).toBeCloseTo(44, 1);
    expect(differences(inside, whole)).toBe(0);
  }
});

test('a loop of an oversampled section with a heard line is exact in every channel', async () => {
  const text = `bpm = 533
beam(oversample: 4)
hear(delay(noise(), 30ms) * 0.2)
arrange([circle(), star() |> spin(3), heart()], bars: 1) |> reverb`;
  const [page, whole] = [new SeekingPage(text, 533), await playedThrough(text, 1)];
  const [from, to] = [4, 8].map((beat) => Math.ceil((beat * 60 * RATE) / 533));
  page.run(20);
  page.soundOn();
  page.seeker.setLoop({ from: 4, to: 8 });
  page.run(750);
  for (const name of ['x', 'brightness', 'heardLeft', 'right'] as const) {
    const third = joined(page.packets.map(({ samples }) => samples[name])).subarray(2 * to - from);
    expect(third.subarray(CUT, to - from).join()).toBe(whole[name]!.subarray(from + CUT, to).join());
  }
});

test('a seek is exact at another sample rate, chosen while it works', async () => {
  const page = new SeekingPage(HISTORY, 120);
  page.seeker.seek(14);
  page.run(10);
  page.simulation.player.retune(44_100);
  page.playback.output.sampleRate.value = 44_100;
  page.settle();
  expect(differences(page.next(50), await playedThrough(HISTORY, 9, 44_100))).toBe(0);
});

test('with a moving tempo, a seek finds the time at which the beat comes', async () => {
  const text = `bpm = 60 + 60 * t\n${HISTORY}`;
  const page = new SeekingPage(text);
  page.playback.act('pause');
  // The beat is t + t² / 2.
  page.seeker.seek(12);
  page.settle();
  expect(Math.abs(page.packets.at(-1)!.position - 4 * RATE)).toBeLessThanOrEqual(1);
  page.playback.act('run');
  expect(differences(page.next(50), await playedThrough(text, 5))).toBe(0);
});

test('whatever was done before, a seek ends in the samples of playing through', async () => {
  const texts = [HISTORY, OTHER];
  const wholes = await Promise.all(texts.map((text) => playedThrough(text, 10)));
  const action = fc.tuple(fc.nat(9), fc.nat(15), fc.constantFrom(0, 0, 1, 3, 12, 40));
  fc.assert(
    fc.property(fc.array(action, { maxLength: 14, size: 'max' }), fc.nat(15), (actions, last) => {
      const page = new SeekingPage(HISTORY, 120);
      const { seeker, playback, simulation } = page;
      let text = 0;
      for (const [kind, beat, blocks] of actions) {
        [
          () => seeker.seek(beat),
          () => seeker.setLoop({ from: beat, to: beat + 0.25 }),
          () => seeker.setLoop(undefined),
          () => page.load(texts[(text = 1 - text)], 120),
          () => page.soundOn(),
          () => simulation.player.takeBack(simulation.now),
          ...(['run', 'pause', 'stop', 'restart'] as const).map((name) => () => playback.act(name)),
        ][kind]();
        page.run(blocks);
      }
      seeker.seek(last);
      seeker.setLoop(undefined);
      playback.act('run');
      page.settle();
      const packets = page.next(10);
      expect(packets[0].beat - last).toBeGreaterThan(0);
      expect(packets[0].beat - last).toBeLessThan(2);
      expect(differences(packets, wholes[text])).toBe(0);
      vi.clearAllTimers();
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 25) },
  );
});

test('a beat that never comes is given up, and said to be', () => {
  const page = new SeekingPage('bpm = 0\n0');
  page.simulation.player.retune(3000);
  page.playback.output.sampleRate.value = 3000;
  page.pace = 1000;
  page.seeker.seek(4);
  page.settle();
  expect(page.troubles).toEqual(['too-far']);
});

test('few checkpoints are kept, however long the piece, and they cover all of it', () => {
  const checkpoints = new Checkpoints(3000);
  checkpoints.load(toLoadable(compilePatch('circle(10)')), new Map());
  expect(checkpoints.advance(2000, Infinity)).toBe(true);
  expect(checkpoints.count).toBeLessThanOrEqual(MOST_KEPT);
  for (const beat of [1500, 100, 1999])
    expect(checkpoints.approach(beat)).toBeLessThan((2 * 2000) / MOST_KEPT);
});
