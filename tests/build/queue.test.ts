import { expect, test } from 'vitest';
import type { Outcome } from '../../src/build/protocol';
import { CompileQueue, type CompileWorker } from '../../src/build/queue';
import { FakeWorker } from './fake-worker';

function setUp() {
  const workers: FakeWorker[] = [];
  const outcomes: Outcome[] = [];
  const start = () => workers[workers.push(new FakeWorker()) - 1] as unknown as CompileWorker;
  return { workers, outcomes, queue: new CompileQueue(start, (outcome) => outcomes.push(outcome)) };
}

test('of the texts typed during a compilation, only the last is compiled', () => {
  const { workers, outcomes, queue } = setUp();
  for (const text of ['c', 'ci', 'cir', '']) queue.submit(text);
  workers[0]!.answer();
  workers[0]!.answer();
  expect(workers.map(({ texts }) => texts)).toEqual([['c', '']]);
  expect(outcomes.map(({ text }) => text)).toEqual(['c', '']);
});

test('a text that is to be played gives way only to another that is', () => {
  const { workers, queue } = setUp();
  queue.submit('busy');
  queue.submit('first', 'now');
  queue.submit('second', 'bar');
  queue.submit('draft');
  queue.submit('later draft');
  while (queue.busy) workers[0]!.answer();
  expect(workers[0]!.texts).toEqual(['busy', 'second', 'later draft']);
});

test('a worker that dies is reported, and the next text gets a new one', () => {
  const { workers, outcomes, queue } = setUp();
  queue.submit('first');
  queue.submit('second');
  workers[0]!.onerror!();
  expect(workers[0]!.terminate).toHaveBeenCalled();
  expect(outcomes).toMatchObject([{ text: 'first', problems: [{ severity: 'error', line: 1 }] }]);
  expect(workers[1]!.texts).toEqual(['second']);
});
