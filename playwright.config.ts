import { defineConfig } from '@playwright/test';
import { ALONE, findChromium, lightChromium, onMesa, WHOLE } from './tests/browser/chromium';
import { NO_WEBKIT, webkit } from './tests/browser/engines/webkit';
import { ROOMY_HEAP } from './tests/heap';

/** So that a tab which is used again finds Monaco already compiled. */
const KEEP_CODE = ['--no-flush-bytecode', '--no-script-streaming'];
const V8 = `--js-flags=${[...KEEP_CODE, ...ROOMY_HEAP].join(' ')}`;
const ON_MESA = [
  // They run many frames of a few shaders, which Mesa is slow to compile and quick to run.
  'effects/physics.spec.ts',
  // Mesa rounds half floats down, and SwiftShader to the nearest.
  'scope/rounding-down.spec.ts',
];
/** They run on the page exactly as shipped, once in each browser engine. */
const AS_SHIPPED = 'engines/*.spec.ts';
/** `npm test` makes two runs, and each has its own report. */
const run = process.argv.includes(`--grep=${ALONE.tag}`) ? 'alone' : 'browser';
const light = findChromium(lightChromium);

// Playwright forks its workers with these.
process.execArgv.push(...ROOMY_HEAP);

if (!webkit && run === 'browser' && process.env.TEST_WORKER_INDEX === undefined) console.warn(NO_WEBKIT);

export default defineConfig({
  testDir: 'tests/browser',
  testMatch: '**/*.spec.ts',
  outputDir: 'test-results/browser',
  // A test spends part of its time waiting for sound, so on two cores a third takes up the slack.
  workers: 3,
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: [['list'], ['json', { outputFile: `test-results/${run}.json` }]],
  use: {
    // A service worker would fetch the whole site in every test, and hide requests from those that count them.
    serviceWorkers: 'block',
    // A test takes over the tab of the one before, with its storage and caches cleared.
    reuseContext: true,
  },
  projects: [
    { name: 'webkit', testMatch: AS_SHIPPED, workers: 1 },
    { name: 'chromium', testMatch: AS_SHIPPED, workers: 1 },
    { name: 'mesa', testMatch: ON_MESA, workers: 1, use: { launchOptions: onMesa(light) } },
    { name: 'whole', grep: new RegExp(WHOLE.tag), workers: 1, use: { launchOptions: findChromium() } },
    {
      name: 'light',
      testIgnore: [...ON_MESA, AS_SHIPPED],
      grepInvert: new RegExp(WHOLE.tag),
      use: { launchOptions: { ...light, args: [...light.args, V8] } },
    },
  ],
});
