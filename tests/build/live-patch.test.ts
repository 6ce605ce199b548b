import { expect, test } from 'vitest';
import { Patch } from '../../src/build/live-patch';
import type { CompileWorker } from '../../src/build/queue';
import type { Timing } from '../../src/features/transport/timing';
import { compilePatch } from '../../src/wasm/compile';
import { FakeWorker } from './fake-worker';

/** A patch that has opened, and a way to finish all compiling and see what was played since. */
function opened(timing: Timing) {
  const worker = new FakeWorker((text) => ({ text, program: compilePatch(text), problems: [] }));
  const played: string[] = [];
  const patch = new Patch(
    { text: '0', files: new Map() },
    { play: (text, { cue }) => played.push(`${text} ${cue}`) },
    () => worker as unknown as CompileWorker,
  );
  const settle = (): string[] => {
    while (patch.compiling.value) worker.answer();
    return played.splice(0);
  };
  patch.setTiming(timing);
  expect(settle()).toEqual(['0 now']);
  return { patch, settle, worker };
}

test('as you type, an edit takes the cue, and a drag or another patch does not', () => {
  const { patch, settle } = opened({ trigger: 'typing', cue: 'bar' });
  patch.adjust('1');
  expect(settle()).toEqual(['1 now']);
  patch.edit('2');
  expect([settle(), patch.awaited.value]).toEqual([['2 bar'], 'bar']);
  patch.open('3');
  expect([settle(), patch.awaited.value]).toEqual([['3 now'], 'now']);
});

test('a drag does not hurry typing that is being compiled or waits for its cue', () => {
  const { patch, settle } = opened({ trigger: 'typing', cue: 'beat' });
  patch.edit('1');
  patch.adjust('2');
  expect(settle()).toEqual(['1 beat', '2 beat']);
  patch.adjust('3');
  expect(settle()).toEqual(['3 beat']);
  patch.awaited.value = 'now';
  patch.adjust('4');
  expect(settle()).toEqual(['4 now']);
});

test('on a key, typing is checked but not played, and holds back a drag after it', () => {
  const { patch, settle, worker } = opened({ trigger: 'key', cue: 'now' });
  patch.adjust('1');
  expect([settle(), patch.unapplied.value]).toEqual([['1 now'], false]);
  patch.edit('2');
  patch.adjust('3');
  expect([settle(), patch.unapplied.value, worker.texts.at(-1)]).toEqual([[], true, '3']);
  expect(patch.loaded.value?.text).toBe('1');
  patch.apply();
  expect([settle(), patch.unapplied.value]).toEqual([['3 now'], false]);
});

test('what is applied is the text at the key press, however fast the typing goes on', () => {
  const { patch, settle } = opened({ trigger: 'key', cue: 'bar' });
  patch.edit('1');
  patch.edit('12');
  patch.apply();
  patch.edit('123');
  expect([settle(), patch.unapplied.value]).toEqual([['12 bar'], true]);
});

test('opening the text that was typed plays it, and so does a return to "as you type"', () => {
  const { patch, settle } = opened({ trigger: 'key', cue: 'now' });
  patch.edit('1');
  patch.open('1');
  expect(settle()).toEqual(['1 now']);
  patch.edit('2');
  patch.setTiming({ trigger: 'key', cue: 'beat' });
  expect(settle()).toEqual([]);
  patch.setTiming({ trigger: 'typing', cue: 'now' });
  expect(settle()).toEqual(['2 now']);
});

test('another patch gets none of the files of the last, and undoing it brings them back', () => {
  const { patch } = opened({ trigger: 'typing', cue: 'now' });
  patch.edit('audio("private.wav")');
  patch.attach('private.wav', Uint8Array.of(1));
  patch.open('audio("private.wav") * 2');
  expect(patch.work.value.files.size).toBe(0);
  patch.edit('audio("private.wav")');
  expect([...patch.work.value.files]).toEqual([['private.wav', Uint8Array.of(1)]]);
});
