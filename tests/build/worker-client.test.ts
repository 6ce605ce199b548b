import { expect, test } from 'vitest';
import type { Outcome } from '../../src/build/protocol';
import { type CompileWorker, WorkerClient } from '../../src/build/worker-client';
import { FakeWorker } from './fake-worker';

test('a worker that dies is reported, and the next text gets a new one', () => {
  const workers: FakeWorker[] = [];
  const outcomes: Outcome[] = [];
  const client = new WorkerClient(
    () => workers[workers.push(new FakeWorker()) - 1] as unknown as CompileWorker,
  );
  for (const text of ['first', 'second'])
    client.compile({ text, files: new Map(), onOutcome: (outcome) => outcomes.push(outcome) });
  workers[0]!.onerror!();
  expect(workers[0]!.terminate).toHaveBeenCalled();
  expect(outcomes).toMatchObject([{ text: 'first', problems: [{ severity: 'error', line: 1 }] }]);
  expect(workers[1]!.texts).toEqual(['second']);
});
