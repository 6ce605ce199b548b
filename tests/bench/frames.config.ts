import { defineConfig } from '@playwright/test';
import { findChromium } from '../browser/chromium';

const launchOptions = findChromium();

export default defineConfig({
  testMatch: 'frames.ts',
  outputDir: '../../test-results/frames',
  workers: 1,
  timeout: 0,
  reporter: 'list',
  // The targets are set for software WebGL, so a machine's own GPU is left out.
  use: { launchOptions: { ...launchOptions, args: [...launchOptions.args, '--use-angle=swiftshader'] } },
});
