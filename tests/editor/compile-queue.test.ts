import { expect, test, vi } from 'vitest';
import { CompileQueue, type CompileWorker } from '../../src/editor/compile-queue';
import type { Outcome } from '../../src/editor/outcome';

class FakeWorker {
  readonly texts: string[] = [];
  readonly terminate = vi.fn();
  onmessage?: (event: { data: Outcome }) => void;
  onerror?: () => void;
  postMessage = (text: string) => this.texts.push(text);
  answer = () => this.onmessage!({ data: { text: this.texts.at(-1)!, problems: [] } });
}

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

test('a worker that dies is reported, and the next text gets a new one', () => {
  const { workers, outcomes, queue } = setUp();
  queue.submit('first');
  queue.submit('second');
  workers[0]!.onerror!();
  expect(workers[0]!.terminate).toHaveBeenCalled();
  expect(outcomes).toMatchObject([{ text: 'first', problems: [{ severity: 'error', line: 1 }] }]);
  expect(workers[1]!.texts).toEqual(['second']);
});
