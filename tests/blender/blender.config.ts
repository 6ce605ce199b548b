import { defineConfig } from '@playwright/test';
import { findChromium, lightChromium } from '../browser/chromium';

export default defineConfig({
  testMatch: 'blender.ts',
  outputDir: '../../test-results/blender',
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: { launchOptions: findChromium(lightChromium) },
});
