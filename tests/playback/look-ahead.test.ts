import { describe, expect, test } from 'vitest';
import { KEPT_FRAMES, Streams } from '../../src/engine/streams';
import { WHICH_FRAME } from '../../src/graph/signal';
import { LookAhead } from '../../src/playback/video/look-ahead';

const COUNT = 1000;

/** All that it makes before it rests. */
function drain(lookAhead: LookAhead): number[] {
  const made = [];
  for (let frame; (frame = lookAhead.next()) !== undefined;)
    expect(made.push(frame.number)).toBeLessThan(COUNT);
  return made;
}

test('it makes the frame that is wanted first, and goes on across the wrap', () => {
  const lookAhead = new LookAhead(COUNT);
  lookAhead.want(998, 0);
  expect(drain(lookAhead).slice(0, 4)).toEqual([998, 999, 0, 1]);
});

test('it turns round with the playhead, and makes no frame twice', () => {
  const lookAhead = new LookAhead(COUNT);
  lookAhead.want(0, 0);
  drain(lookAhead);
  lookAhead.want(999, 40);
  expect(drain(lookAhead).slice(0, 3)).toEqual([999, 998, 997]);
  lookAhead.want(0, 80);
  expect(drain(lookAhead)).toEqual([]);
});

test('it serves two playheads by turns, and forgets one that a jump has left', () => {
  const lookAhead = new LookAhead(COUNT);
  lookAhead.want(100, 0);
  lookAhead.want(550, 10);
  expect([1, 2, 3, 4].map(() => lookAhead.next().number)).toEqual([550, 100, 551, 101]);
  lookAhead.want(551, 1000);
  expect(drain(lookAhead).filter((frame) => frame < 550)).toEqual([]);
});

describe('copies of a video', () => {
  /** Plays 200 frames, with time to make so many for each. Gives what each copy showed, less what it wanted, and all that was made. */
  function play(wantedAt: (step: number) => number[], speed: number) {
    const lookAhead = new LookAhead(COUNT);
    let step = 0;
    const streams = new Streams((_, frame) => lookAhead.want(frame, 40 * step));
    const [errors, made] = [[], []];
    for (; step < 200; step++) {
      errors.push(
        wantedAt(step).map((wanted) => {
          const question = new Float32Array(8).fill(wanted).fill(WHICH_FRAME, 4);
          streams.read('k', question, 0);
          return question[0] - wanted;
        }),
      );
      for (let i = 0, next; i < speed && (next = lookAhead.next()); i++) {
        made.push(next.number);
        streams.put({ key: 'k', ...next, data: Uint8Array.of(0) });
      }
    }
    return { errors: errors.slice(3).flat(), made };
  }

  test.each([250, KEPT_FRAMES, 2 * KEPT_FRAMES + 1])(
    '%i frames apart each show their own, and none is made twice',
    (apart) => {
      const { errors, made } = play((step) => [0, 1, 2].map((copy) => step + copy * apart), 6);
      expect(new Set(errors)).toEqual(new Set([0]));
      // Further on, one copy comes to frames that the next has left behind.
      const first = made.slice(0, 250);
      expect(new Set(first).size).toBe(first.length);
    },
  );

  test('one that holds still keeps its frame beside one that moves', () => {
    expect(new Set(play((step) => [2 * step, 900], 6).errors)).toEqual(new Set([0]));
  });

  test("from a source that is late, none shows another's frames", () => {
    const { errors } = play((step) => [step, step + 300, step + 600], 3);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(2);
  });
});
