import { defineConfig } from '@playwright/test';
import { findChromium } from '../browser/chromium';

export default defineConfig({
  testMatch: ['edits.ts', 'hold.ts'],
  outputDir: '../../test-results/edits',
  workers: 1,
  timeout: 0,
  expect: { timeout: 60_000 },
  reporter: 'list',
  use: {
    launchOptions: findChromium(),
    actionTimeout: 60_000,
    // Wide enough that no line wraps, and low enough that software WebGL leaves the cores to the rest.
    viewport: { width: 1280, height: 360 },
    permissions: ['clipboard-read', 'clipboard-write'],
  },
});
