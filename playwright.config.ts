import { defineConfig } from '@playwright/test';
import { findChromium, lightChromium, onMesa, WHOLE } from './tests/browser/chromium';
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
const light = findChromium(lightChromium);

// Playwright forks its workers with these.
process.execArgv.push(...ROOMY_HEAP);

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
  reporter: [['list'], ['json', { outputFile: 'test-results/browser.json' }]],
  use: {
    // A service worker would fetch the whole site in every test, and hide requests from those that count them.
    serviceWorkers: 'block',
    // A test takes over the tab of the one before, with its storage and caches cleared.
    reuseContext: true,
  },
  projects: [
    { name: 'mesa', testMatch: ON_MESA, workers: 1, use: { launchOptions: onMesa(light) } },
    { name: 'whole', grep: new RegExp(WHOLE.tag), workers: 1, use: { launchOptions: findChromium() } },
    {
      name: 'light',
      testIgnore: ON_MESA,
      grepInvert: new RegExp(WHOLE.tag),
      use: { launchOptions: { ...light, args: [...light.args, V8] } },
    },
  ],
});
