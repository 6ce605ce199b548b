import { describe, expect, test } from 'vitest';
import { noFiles, resolveText } from '../../src/compiler';
import { Engine } from '../../src/engine/engine';
import { KEPT_FRAMES, Streams } from '../../src/engine/streams';
import { BUILTINS } from '../../src/library';
import { arrivedFrame, clipOf, stored } from '../../src/library/animation/playhead';
import { builtin } from '../../src/library/builtin';
import { number } from '../../src/library/parameters';
import { EXTRAS } from '../../src/wasm/extras';
import { withFilters } from '../../src/wasm/oversampling';
import { translate } from '../../src/wasm/translate';
import { gap } from '../play';

const RATE = 48_000;

/** An engine that plays a text in which `read` and `which` ask a clip. */
function engineFor(text, clip) {
  const entry = { summary: '', example: '' };
  const builtins = new Map(BUILTINS)
    .set(
      'read',
      builtin({
        ...entry,
        params: { frame: number(), index: number() },
        build: ({ frame, index }) => stored(clip, frame, index),
      }),
    )
    .set(
      'which',
      builtin({ ...entry, params: { wanted: number() }, build: ({ wanted }) => arrivedFrame(clip, wanted) }),
    );
  const engine = new Engine({ sampleRate: RATE, fit: false });
  engine.load(withFilters(translate(resolveText(text, builtins), noFiles, undefined, EXTRAS)));
  return engine;
}

const SAMPLE = `n = round(t * ${RATE})\n`;

describe.each([Float32Array, Int16Array, Uint16Array, Uint8Array])('frames of %o', (Type) => {
  const clip = clipOf(
    [0, 1, 2, 3, 4].map((frame) => Type.from({ length: 7 + frame }, (_, i) => 20 * frame + i)),
  );

  test('each sample may read another frame', () => {
    const { x } = engineFor(`${SAMPLE}read(n % 5, n % 7)`, clip).render(1000);
    expect(gap(x, (n) => 20 * (n % 5) + (n % 7))).toBe(0);
  });

  test('a frame or an index past the end is the last', () => {
    const { x, y } = engineFor('(read(99, 2), read(1, 99))', clip).render(8);
    expect([x[7], y[7]]).toEqual([82, 27]);
  });
});

test('a loop of feedback reads one sample at a time', () => {
  const { x } = engineFor('feedback(last => read(0, last))', clipOf([Uint8Array.of(3, 0, 1, 2)])).render(8);
  expect([...x]).toEqual([3, 2, 1, 0, 3, 2, 1, 0]);
});

test('an oversampled module reads frames', () => {
  const { x } = engineFor(
    'beam(oversample: 4)\nread(t > 0.01, 0)',
    clipOf([[0.25], [0.5]].map((each) => Float32Array.from(each))),
  ).render(1000);
  expect(x[200]).toBeCloseTo(0.25, 4);
  expect(x[900]).toBeCloseTo(0.5, 4);
});

describe('a stream', () => {
  const clip = clipOf([Uint8Array.of(9)], { source: 'video', key: 'k' });

  function streaming(wanted) {
    const wants = [];
    const engine = engineFor(
      `wanted = slider(${wanted}, -1, 1000, step: 1)\nread(which(floor(wanted)), 0)`,
      clip,
    );
    const streams = (engine.streams = new Streams((_, frame) => wants.push(frame)));
    return {
      engine,
      streams,
      wants,
      put: (frame, value) => streams.put({ key: 'k', number: frame, data: Uint8Array.of(value) }),
      shown: () => engine.render(4800).x.at(-1),
    };
  }

  test("shows the clip's own frame until one arrives, and again once it is forgotten", () => {
    const { put, shown, streams } = streaming(-1);
    expect(shown()).toBe(9);
    put(0, 50);
    expect(shown()).toBe(50);
    streams.put({ key: 'k', number: 0, data: undefined });
    expect(shown()).toBe(9);
  });

  test('with no frame wanted shows the newest, and asks for none', () => {
    const { put, shown, wants } = streaming(-1);
    for (let frame = 0; frame < 2 * KEPT_FRAMES; frame += 5) {
      put(frame, frame);
      expect(shown()).toBe(frame);
    }
    expect(wants).toEqual([]);
  });

  test('asks once for a frame, and keeps the one before until that arrives', () => {
    const { engine, put, shown, wants } = streaming(3);
    put(3, 30);
    put(9, 90);
    expect(shown()).toBe(30);
    engine.set('wanted', 4);
    expect(shown()).toBe(30);
    put(4, 40);
    expect(shown()).toBe(40);
    expect(wants).toEqual([3, 4]);
  });

  test('shows a frame that comes late, if it is nearer than the one before', () => {
    const { engine, put, shown } = streaming(3);
    put(3, 30);
    shown();
    engine.set('wanted', 8);
    shown();
    put(7, 70);
    expect(shown()).toBe(70);
    put(20, 200);
    expect(shown()).toBe(70);
  });

  test('asks again for a frame whose place another has taken', () => {
    const { put, shown, wants } = streaming(3);
    put(3, 30);
    shown();
    put(3 + KEPT_FRAMES, 77);
    expect(shown()).toBe(30);
    expect(wants).toEqual([3, 3]);
  });
});
