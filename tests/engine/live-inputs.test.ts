import { describe, expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine';
import { type LiveEvent, LiveInputs, QUEUE_LENGTH } from '../../src/engine/live-inputs';
import { LIVE, MAX_VOICES, placeOfVoice, poolAt, VOICE } from '../../src/graph/live-inputs';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { steepest } from '../play';

const press = (note: number, velocity = 1): LiveEvent => ({ kind: 'press', note, velocity });
const release = (note: number): LiveEvent => ({ kind: 'release', note });
/** The sum of the frequencies that are sounding. */
const pitches = (voices: number) => `midi((f, g) => f * (g > 0), voices: ${voices})`;

function playing(text: string) {
  const engine = new Engine({ sampleRate: 48_000, fit: false });
  engine.live = new LiveInputs();
  engine.load(compilePatch(text));
  const send = (...events: LiveEvent[]) => events.forEach((event) => engine.live.schedule({ event, at: 0 }));
  const settled = () => {
    const { x, y } = engine.render(12_800);
    return [x, y].map((channel) => Number(channel.at(-1).toFixed(2)));
  };
  return { engine, send, settled };
}

describe('timing', () => {
  test.each([1, 7, 128, 333, 2000])('notes land on their exact samples, rendered %i at a time', (size) => {
    const { engine } = playing('midi((f, g) => (g, f * (g > 0)), voices: 2)');
    const notes = [
      { note: 69, velocity: 0.5, from: 0, to: 127 },
      { note: 57, velocity: 0.25, from: 100, to: 128 },
      { note: 81, velocity: 1, from: 301, to: 302 },
      { note: 69, velocity: 0.75, from: 639, to: 1500 },
    ];
    const events = notes.flatMap(({ note, velocity, from, to }) => [
      { event: press(note, velocity), at: from },
      { event: release(note), at: to },
    ]);
    for (const timed of events.sort((p, q) => p.at - q.at)) engine.live.schedule(timed);
    for (let start = 0; start < 2000; start += size) {
      const { x, y } = engine.render(size);
      x.forEach((gate, i) => {
        const down = notes.filter(({ from, to }) => start + i >= from && start + i < to);
        expect(gate, `sample ${start + i}`).toBe(down.reduce((sum, { velocity }) => sum + velocity, 0));
        expect(y[i]).toBeCloseTo(
          down.reduce((sum, { note }) => sum + 440 * 2 ** ((note - 69) / 12), 0),
          2,
        );
      });
    }
  });

  test('a controller and the pointer start to move on their exact samples', () => {
    const { engine } = playing('(cc(7, start: 0), mouse.y)');
    engine.live.schedule({ event: { kind: 'set', place: LIVE.controllers + 7, value: 2 }, at: 200 });
    engine.live.schedule({ event: { kind: 'pointer', x: 0, y: 1 }, at: 333 });
    const { x, y } = engine.render(400);
    expect([x, y].map((channel) => channel.findIndex((value) => value > 0))).toEqual([200, 333]);
  });

  test.each([200, 256])('a key struck again at sample %i shuts its gate for that one sample', (at) => {
    const { engine, send } = playing('midi((f, g) => g)');
    send(press(60));
    for (const event of [release(60), press(60)]) engine.live.schedule({ event, at });
    expect([...engine.render(400).x].flatMap((gate, i) => (gate === 1 ? [] : i))).toEqual([at]);
  });

  test('a note that is wholly late sounds at once, for one block', () => {
    const { engine, send } = playing('midi((f, g) => g)');
    engine.render(4 * BLOCK);
    send(press(60), release(60));
    expect([...engine.render(2 * BLOCK).x]).toEqual([...Array(BLOCK).fill(1), ...Array(BLOCK).fill(0)]);
  });

  test('no press or release is lost when the queue overflows', () => {
    const { engine, send, settled } = playing(`(${pitches(4)}, 0)`);
    send(press(45));
    settled();
    send(release(45), press(69));
    for (let i = 0; i < 3 * QUEUE_LENGTH; i++)
      engine.live.schedule({ event: i % 2 ? release(60) : press(60), at: 13_000 + i });
    expect(settled()).toEqual([440, 0]);
  });
});

describe('voices', () => {
  const SUMS = 'midi((f, g) => (f * (g > 0), g), voices: 2)';

  test('the pools follow one another, and each place is known to be in its own', () => {
    let place: number = LIVE.voices;
    for (let size = 1; size <= MAX_VOICES; size++) {
      for (let voice = 0; voice < size; voice++, place += VOICE.size)
        expect([placeOfVoice(size, voice), poolAt(place), poolAt(place + VOICE.gate)]).toEqual([
          place,
          size,
          size,
        ]);
    }
  });

  test('the oldest gives way', () => {
    const { send, settled } = playing(SUMS);
    send(press(69, 0.5), press(57, 0.25));
    expect(settled()).toEqual([660, 0.75]);
    send(press(45));
    expect(settled()).toEqual([330, 1.25]);
    send(release(69), release(57));
    expect(settled()).toEqual([110, 1]);
  });

  test('two calls with different numbers of voices each hear every note', () => {
    const { send, settled } = playing(`(${pitches(2)}, ${pitches(8)})`);
    for (let note = 21; note <= 93; note += 12) {
      send(press(note));
      expect(settled()).toEqual(Array(2).fill(440 * 2 ** ((note - 69) / 12)));
      send(release(note));
    }
    send(press(45), press(57), press(69));
    expect(settled()).toEqual([660, 770]);
  });

  test('the pedal holds notes, and the wheel bends them', () => {
    const { send, settled } = playing(SUMS);
    send({ kind: 'sustain', down: true }, press(67), release(67), {
      kind: 'set',
      place: LIVE.bend,
      value: 1,
    });
    expect(settled()).toEqual([440, 1]);
    send({ kind: 'sustain', down: false });
    expect(settled()).toEqual([0, 0]);
  });

  test('one voice goes back to the key that is still down, and each new key restarts its envelope', () => {
    const { send, settled } = playing('(midi(), midi((f, g) => env(g, 0.5), voices: 1))');
    expect(settled()).toEqual([220, 0]);
    const plucked = Number(Math.exp(-(12_800 - 97) / 24_000).toFixed(2));
    send(press(69));
    expect(settled()).toEqual([440, plucked]);
    send(press(81));
    expect(settled()).toEqual([880, plucked]);
    send(release(81));
    expect(settled()[0]).toBe(440);
  });

  test('an edit that adds voices keeps a held note’s envelope, and one that takes some away keeps the note', () => {
    const patch = (voices: number) => `(${pitches(voices)}, midi((f, g) => env(g, 1), voices: ${voices}))`;
    const { engine, send, settled } = playing(patch(3));
    // These leave the note in the third voice of three, and the sixth of eight.
    for (let note = 40; note < 45; note++) send(press(note), { kind: 'cut', note });
    send(press(69));
    settled();
    engine.load(compilePatch(patch(8)));
    expect(settled()).toEqual([440, Number(Math.exp(-(25_600 - 96) / 48_000).toFixed(2))]);
    engine.load(compilePatch(patch(2)));
    expect(settled()[0]).toBe(440);
    send(release(69));
    expect(settled()[0]).toBe(0);
  });
});

test('a controller and the mouse glide to where they are put, and stay there through an edit', () => {
  const { engine, send, settled } = playing('(cc(7, 2, 4, start: 3.5), mouse.y)');
  expect(settled()).toEqual([3.5, 0]);
  send({ kind: 'set', place: LIVE.controllers + 7, value: 1.25 }, { kind: 'pointer', x: 0, y: -0.5 });
  expect(steepest(engine.render(480).x)).toBeLessThan(0.002);
  expect(settled()).toEqual([2.5, -0.5]);
  engine.load(compilePatch('(mouse.y, cc(7))'));
  expect(settled()).toEqual([-0.5, 0.25]);
});
