import { defineConfig } from 'vitest/config';
import { enclosedLottie } from './scripts/enclosed-lottie.ts';
import { ROOMY_HEAP } from './tests/heap.ts';

/** The tests in tests/install need a registry and take minutes, so they run only with `--mode install`. */
export default defineConfig(({ mode }) => {
  const installing = mode === 'install';
  return {
    plugins: [enclosedLottie],
    test: {
      server: { deps: { inline: [/lottie-web/] } },
      include: [installing ? 'tests/install/*.test.ts' : 'tests/**/*.test.ts'],
      exclude: installing ? [] : ['tests/install/**', '**/node_modules/**'],
      testTimeout: 60_000,
      // The default leaves a core free, which on a machine with two is half of it.
      maxWorkers: '100%',
      // Loading and warming up the compiler for each file is a third of the time. So a test must undo what it stubs.
      isolate: false,
      execArgv: ROOMY_HEAP,
      // Node reads such certificates at each start, and only an install has a use for them.
      env: installing ? {} : { NODE_EXTRA_CA_CERTS: '' },
      reporters: [
        'default',
        ['json', { outputFile: `test-results/${installing ? 'install' : 'unit'}.json` }],
      ],
    },
  };
});
