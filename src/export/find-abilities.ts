import type { Abilities } from './abilities';

/** Asks a worker what it has for exporting. There is no answer if the worker cannot be started. */
export function findAbilities(): Promise<Abilities | undefined> {
  const worker = new Worker(new URL('./abilities.worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Abilities | undefined>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Abilities>) => resolve(data);
    worker.onerror = () => resolve(undefined);
  }).finally(() => worker.terminate());
}
