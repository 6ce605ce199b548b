import { defineConfig } from '@playwright/test';
import { findChromium } from './tests/browser/chromium';

export default defineConfig({
  testDir: 'tests/browser',
  testMatch: '**/*.spec.ts',
  outputDir: 'test-results/browser',
  // Sound runs in real time, and software WebGL takes every core that it can get.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: [['list'], ['json', { outputFile: 'test-results/browser.json' }]],
  // A service worker would fetch the whole site in every test, and hide requests from those that count them.
  use: { launchOptions: findChromium(), serviceWorkers: 'block' },
});
