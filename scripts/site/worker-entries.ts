import type { Plugin } from 'vite';

/**
 * Keeps what a worker shares with its lazy chunks out of its entry file. WebKit runs that file a second time when
 * a chunk imports it, so the worker would have two of each class and of each module's state.
 * It is a plugin because Vite overrides the same setting in `worker.rolldownOptions`.
 */
export const unsharedWorkerEntry: Plugin = {
  name: 'unshared-worker-entry',
  options: (options) => ({ ...options, preserveEntrySignatures: 'strict' }),
};
