import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { read, watch } from '../../../src/editor/services/probe/reading';

/** The reading of what stands between « and ». */
const reading = (text: string) =>
  read(text.replace(/[«»]/g, ''), { start: text.indexOf('«'), end: text.indexOf('»') - 1 });

function frameOf(text: string, seconds = 0.03) {
  const found = reading(text);
  if (!found || !('patch' in found)) throw new Error(`No scope for ${text}`);
  return watch(found.patch, seconds);
}

describe('a value that holds still', () => {
  it.each([
    ['p = 2 * q\nq = 3\ncircle(«p»)', '6'],
    ['«p» = (1, 2) / 4', '(0.25, 0.5)'],
    ['«p» = (1, 2, 3)', '(1, 2, 3)'],
    ['size = slider(0.3, 0, 1)\n«size * 2»', '0.6'],
    ['line(«a», b)', '(-0.5, -0.5)'],
    ['«samplerate»', '48000'],
    ['«1 / 0»', 'Infinity'],
    ['freq = «freq» * 2', '55'],
    ['«freq» = freq * 2', '110'],
    ['a = «a» * 2', '(-0.5, -0.5)'],
    ['«sum(1..4, k => k)»', '10'],
    ['3 |> «max»(1) |> min(0)', '3'],
    ['p = 1\nq = cirlce()\n3t\n«p»', '1'],
    ['f(k) = k * «pi»', '3.14159'],
  ])('in %j is %s', (text, value) => expect(reading(text)).toEqual({ value }));
});

it.each([
  '«f»(k) = k',
  'f(k) = k\nmap([1], «f»)',
  '«p» = [1, 2]',
  '«p» = "text"',
  'x = sine()\n«screen»(glow: x)',
  't => «t»',
  '«t» => 1',
  'k = 1\nf(k) = «k + 1»',
  'map(1..3, k => «circle»(k))',
  'sine(«freq»: 1)',
  'a.«t»',
  '«1 +» 2',
  '1«2 + 3»',
  '// «t»',
  '«p» = delay(t, 1e9)',
])('shows nothing for %j', (text) => expect(reading(text)).toBeUndefined());

describe('the scope', () => {
  // With the clock stopped, a slow machine does not run out of time.
  beforeEach(() => void vi.spyOn(performance, 'now').mockReturnValue(0));
  afterEach(() => void vi.restoreAllMocks());

  it('falls behind rather than work for long on a frame', () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
    expect(frameOf('«circle(331)»', 0.1).samples.x.length).toBeLessThan(1000);
  });

  it('draws a shape alone, at the freq of its patch', () => {
    const { view, samples } = frameOf('freq = 100\nring = circle() * 0.5\n«ring» + square()', 0.004);
    expect(view).toBe('xy');
    samples.x.forEach((x, n) => expect(x).toBeCloseTo(0.5 * Math.cos((2 * Math.PI * 100 * n) / 48_000), 4));
  });

  it('scales a large shape to the screen, and says so', () => {
    const { samples, caption } = frameOf('«circle() * 40»');
    expect(samples.x[0]).toBeCloseTo(40 / 50);
    expect(caption).toEqual(['X and Y within ±50']);
  });

  it.each([
    ['«sine»(440)', '-1 to 1 · 5 ms', 440 * 0.005],
    ['«sine»(12000)', '-1 to 1 · 0.5 ms', 6],
    ['«lfo»(0.5, 200, 300)', '200 to 300 · 5 s', 0.5 * 5],
  ])('shows %s as %s', (text, scale, cycles) => {
    const { view, samples, caption } = frameOf(text);
    expect([view, ...caption]).toEqual(['time', scale]);
    const { x, y } = samples;
    const peaks = y.filter((value, i) => value > 0.4 && y[i - 1]! <= 0.4);
    expect(Math.abs(peaks.length - cycles)).toBeLessThanOrEqual(1);
    expect([x[0], Math.min(...y), Math.max(...y)]).toEqual(
      [-1, -0.8, 0.8].map((each) => expect.closeTo(each, 2)),
    );
  });

  it('shows a whole cycle of a wave with many ripples', () => {
    const [, span] = /· (\d+) ms/.exec(frameOf('«sum(1..20, k => saw(55 * k) / k)»').caption[0]!)!;
    expect(Number(span)).toBeGreaterThan(1000 / 55);
  });

  it('lets a slow shape leave a trail', () => {
    expect(frameOf('«circle»(220)').persistence).toBe(0.03);
    expect(frameOf('«circle»(1)').persistence).toBeGreaterThan(0.5);
  });

  it('holds a tone still', () => {
    const [first, second] = [frameOf('«sine»(443)', 0.011), frameOf('«sine»(443)', 0.017)];
    first.samples.y.forEach((y, i) => expect(y).toBeCloseTo(second.samples.y[i]!, 1));
  });

  it('says when it has met a NaN', () => expect(frameOf('«sqrt(sine())»').caption.join()).toContain('NaN'));
});
