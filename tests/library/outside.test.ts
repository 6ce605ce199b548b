import { describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { Engine } from '../../src/engine/engine';
import { compilePatch } from '../../src/wasm/compile';
import { gap, peak, play, start, steepest, TAU, wavOf } from '../play';

const sine =
  (hertz: number, size = 0.5) =>
  (t: number) =>
    size * Math.sin(TAU * hertz * t);
const levels = (...values: number[]) => wavOf(48_000, 480, ...values.map((value) => () => value));
const files = {
  'stereo.wav': wavOf(48_000, 480, sine(300), sine(200)),
  'cd.wav': wavOf(44_100, 4410, sine(1000)),
  'three.wav': levels(0.25, 0.5, 0.75),
  'five.wav': levels(0.25, 0.5, 1, 0.5, 0),
  'notes.txt': Buffer.from('Buy a new probe.'),
};

describe('audio', () => {
  test('at its own rate a file comes out bit for bit, and loops', async () => {
    const { x, y } = await play('audio("stereo.wav")', 1500, { files });
    expect(gap(x, (i) => Math.fround(sine(300)((i % 480) / 48_000)))).toBe(0);
    expect(gap(y, (i) => Math.fround(sine(200)((i % 480) / 48_000)))).toBe(0);
  });

  test('with loop: 0 it ends in silence', async () => {
    const { x } = await play('audio("stereo.wav", loop: 0)', 1000, { files });
    expect([peak(x.slice(0, 480)), peak(x.slice(480))]).toEqual([0.5, 0]);
  });

  test('at another rate it keeps its pitch, and its place after a seek', async () => {
    const engine = await start('audio("cd.wav")', { files, sampleRate: 96_000 });
    engine.seek(86_400.00025);
    expect(gap(engine.render(20_000).x, (i) => sine(1000)((i + 24) / 96_000))).toBeLessThan(1e-4);
  });

  test('an edit neither restarts it nor clicks', async () => {
    const engine = await start('audio("cd.wav")', { files });
    engine.render(1000);
    engine.load(await compile('audio("cd.wav") * 1.5', { files }));
    const { x } = engine.render(4000);
    expect(steepest(x)).toBeLessThan((0.76 * TAU * 1000) / 48_000);
    expect(gap(x.slice(2000), (i) => sine(1000, 0.75)((i + 3000) / 48_000))).toBeLessThan(1e-4);
  });

  test('a third channel is z, five are X, Y and colour, and any can be had alone', async () => {
    const first = async (text: string) =>
      Object.values(await play(text, 1, { files })).map(([value]) => value);
    expect(await first('p = audio("three.wav")\nbrightness(p, p.z)')).toEqual([0.25, 0.5, 0.75]);
    expect(await first('audio("five.wav")')).toEqual([0.25, 0.5, 1, 1, 0.5, 0]);
    expect(await first('(audio("three.wav", 2), audio("five.wav", channel: 1))')).toEqual([0.75, 0.5, 1]);
  });

  test('it can be read inside feedback, and in a slot of &', async () => {
    const { x } = await play('feedback(sum => sum + audio("three.wav", 0))', 300, { files });
    expect(gap(x, (i) => (i + 1) / 4)).toBe(0);
    const slots = await play('freq = 100\naudio("three.wav") & (0, 0)', 480, { files });
    expect([slots.y[100], slots.y[400]]).toEqual([0.5, 0]);
  });

  test.each([
    ['audio("sterio.wav")', 7, 'sterio.wav: The patch has no file of this name. Did you mean "stereo.wav"?'],
    ['audio("constructor")', 7, 'drop it on the page'],
    ['audio("notes.txt")', 7, /^notes\.txt: .*(text|sound)/],
    ['audio("cd.wav", 1)', 17, 'There is no channel 1: "cd.wav" has only channel 0.'],
    ['audio("three.wav", 0.5)', 20, 'has channels 0 to 2'],
    ['audio(440)', 7, 'a file name in quotes'],
  ])('%s is refused at column %i', async (text, column, message) => {
    const [first] = (await compile(text, { files }).catch((error) => error)).diagnostics;
    expect(first.column).toBe(column);
    expect(first.message).toMatch(message);
  });

  test('more sound than the limit is refused', async () => {
    const long = Buffer.alloc(44 + 2 ** 25 + 2);
    long.write(
      'RIFF\xff\xff\xff\xffWAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data',
      'latin1',
    );
    long.writeUInt32LE(2 ** 25 + 2, 40);
    await expect(compile('audio("long")', { files: { long } })).rejects.toThrow(
      'holds 33,554,434 samples of sound, and the limit is 33,554,432',
    );
  });
});

test('mic is what the engine was given for the block, and only a patch that draws it listens', () => {
  const engine = new Engine({ sampleRate: 48_000 });
  engine.load(compilePatch('mic() * 2'));
  for (const level of [0.125, -0.25]) {
    engine.microphone[0].fill(level);
    engine.microphone[1].fill(level / 2);
    const { x, y } = engine.render(128);
    expect([gap(x, () => 2 * level), gap(y, () => level)]).toEqual([0, 0]);
  }
  const texts = ['mic().y', 'screen(glow: follow(mic()))', 'unused = mic()\ncircle()'];
  expect(texts.map((text) => compilePatch(text).listens)).toEqual([true, true, false]);
});

describe('follow', () => {
  test('rises and falls with its time constants', async () => {
    const rise = await play('follow(-0.5, attack: 20ms)');
    expect(gap(rise.x, (i) => 0.5 * (1 - Math.exp(-(i + 1) / 960)))).toBeLessThan(1e-6);
    const fall = await play('follow((0, t == 0), attack: 0, release: 50ms)');
    expect(gap(fall.x, (i) => Math.exp(-i / 2400))).toBeLessThan(1e-6);
  });

  test('a steady tone gives its amplitude', async () => {
    const { x } = await play('follow(sine(440) * 0.6)', 9600);
    expect(gap(x.slice(4800), () => 0.6)).toBeLessThan(0.6 / (2 * 440 * 0.1));
  });
});
