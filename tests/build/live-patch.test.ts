import { expect, test } from 'vitest';
import type { Timing } from '../../src/build/live-patch';
import { live } from './live';

function opened(timing: Timing) {
  const playing = live('0');
  playing.patch.setTiming(timing);
  return playing;
}

test('as you type, an edit takes the cue, and a drag or another patch does not', () => {
  const { patch, settle, type, drag, open } = opened({ trigger: 'typing', cue: 'bar' });
  drag('1');
  expect(settle()).toEqual(['1 now']);
  type('2');
  expect([settle(), patch.awaited.value]).toEqual([['2 bar'], 'bar']);
  open('3');
  expect([settle(), patch.awaited.value]).toEqual([['3 now'], 'now']);
});

test('a drag does not hurry typing that is being compiled or waits for its cue', () => {
  const { player, settle, type, drag } = opened({ trigger: 'typing', cue: 'beat' });
  type('1');
  drag('2');
  expect(settle()).toEqual(['1 beat', '2 beat']);
  drag('3');
  expect(settle()).toEqual(['3 beat']);
  player.version.value = Infinity;
  drag('4');
  expect(settle()).toEqual(['4 now']);
});

test('on a key, typing is checked but not played, and holds back a drag after it', () => {
  const { patch, compiled, settle, type, drag } = opened({ trigger: 'key', cue: 'now' });
  drag('1');
  expect([settle(), patch.unapplied.value]).toEqual([['1 now'], false]);
  type('2');
  drag('3');
  expect([settle(), patch.unapplied.value, compiled.at(-1)]).toEqual([[], true, '3']);
  expect(patch.loaded.value?.text).toBe('1');
  patch.apply();
  expect([settle(), patch.unapplied.value]).toEqual([['3 now'], false]);
});

test('what is applied is the text at the key press, however fast the typing goes on', () => {
  const { patch, settle, type } = opened({ trigger: 'key', cue: 'bar' });
  type('1');
  type('12');
  patch.apply();
  type('123');
  expect([settle(), patch.unapplied.value]).toEqual([['12 bar'], true]);
});

test('opening the text that was typed plays it, and so does a return to "as you type"', () => {
  const { patch, settle, type, open } = opened({ trigger: 'key', cue: 'now' });
  type('1');
  open('1');
  expect(settle()).toEqual(['1 now']);
  type('2');
  patch.setTiming({ trigger: 'key', cue: 'beat' });
  expect(settle()).toEqual([]);
  patch.setTiming({ trigger: 'typing', cue: 'now' });
  expect(settle()).toEqual(['2 now']);
});

test('of the texts that come during a compile, only the last is compiled', () => {
  const { type, settle, compiled } = live('0');
  for (const text of ['1', '12', '123', '1234']) type(text);
  expect([settle(), compiled]).toEqual([
    ['1 now', '1234 now'],
    ['0', '1', '1234'],
  ]);
});

test('an undo is heard when the change that it takes back was', () => {
  const { doc, type, drag, open, settle } = opened({ trigger: 'key', cue: 'bar' });
  const undo = () => (settle(), doc.travel('undo'), settle());
  drag('1');
  expect(undo()).toEqual(['0 now']);
  open('2');
  expect(undo()).toEqual(['0 now']);
  type('3');
  expect(undo()).toEqual([]);
});

test('another patch plays from the start, and a new version of a served file plays on', () => {
  const { open, type, starts } = live('0');
  type('1');
  open('2', 'served');
  open('3', 'served');
  open('4');
  expect(starts).toEqual(['restart', 'run', 'restart']);
});

test('a patch that opens with a mistake puts out the last one, but a mistake in an edit does not', () => {
  const { patch, type, open, settle, heard } = live('0.5');
  type('0.5 +');
  expect([settle(), heard()]).toEqual([[], 0.5]);
  open('0.25 +', 'served');
  settle();
  expect([heard(), patch.loaded.value, patch.problems.value.length]).toEqual([0, undefined, 1]);
  open('0.25', 'served');
  settle();
  open('0.25 *', 'served');
  expect([settle(), heard()]).toEqual([[], 0.25]);
});

test('a text that is to be played gives way only to another that is', () => {
  const { patch, type, settle, compiled } = opened({ trigger: 'key', cue: 'now' });
  type('1');
  for (const text of ['2', '3']) {
    type(text);
    patch.apply();
  }
  type('4');
  type('5');
  expect([settle(), compiled]).toEqual([['3 now'], ['0', '1', '3', '5']]);
});
