import type { Plugin } from 'vite';

/**
 * Keeps what a worker shares with its lazy chunks out of its entry file. WebKit runs that file a second time when
 * a chunk imports it, so the worker would have two of each class and of each module's state.
 * It is a plugin because Vite overrides `preserveEntrySignatures` in `worker.rolldownOptions`.
 */
export function unsharedWorkerEntry(): Plugin {
  let entry = '';
  return {
    name: 'unshared-worker-entry',
    options(options) {
      entry = String(options.input);
      return { ...options, preserveEntrySignatures: 'strict' };
    },
    // The first picture waits for the compiler. In one chunk it is 5 kB smaller than in a chunk for each set of importers.
    outputOptions(options) {
      if (!entry.endsWith('compile.worker.ts')) return null;
      const compiler = { name: 'compiler', tags: ['$initial' as const], test: (id: string) => id !== entry };
      return { ...options, codeSplitting: { groups: [compiler] } };
    },
  };
}
