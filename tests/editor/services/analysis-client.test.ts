import { expect, it } from 'vitest';
import { AnalysisClient, type AnalysisWorker } from '../../../src/editor/services/analysis-client';

function setUp() {
  const workers: AnalysisWorker[] = [];
  const client = new AnalysisClient(() => {
    workers.push({
      postMessage: () => undefined,
      terminate: () => undefined,
      onmessage: null,
      onerror: null,
    });
    return workers.at(-1)!;
  });
  const answer = (data: unknown) => workers.at(-1)!.onmessage!.call(null as never, { data } as MessageEvent);
  return { client, workers, answer };
}

it('starts one worker, when first asked, and pairs each answer with its question', async () => {
  const { client, workers, answer } = setUp();
  expect(workers).toHaveLength(0);
  const [first, second] = [client.ask('format', 'a'), client.ask('format', 'b')];
  answer({ failure: 'A bug' });
  answer({ result: [] });
  await expect(first).rejects.toThrow('A bug');
  expect(await second).toEqual([]);
  expect(workers).toHaveLength(1);
});

it('says when the worker cannot be loaded, and tries a new one next time', async () => {
  const { client, workers, answer } = setUp();
  const lost = client.ask('format', 'a');
  workers[0]!.onerror!.call(null as never, {} as ErrorEvent);
  await expect(lost).rejects.toThrow('could not be loaded');
  const again = client.ask('format', 'a');
  answer({ result: [] });
  expect(await again).toEqual([]);
  expect(workers).toHaveLength(2);
});
