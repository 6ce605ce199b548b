import { defineConfig } from '@playwright/test';
import { findChromium } from '../browser/chromium';

export default defineConfig({
  testMatch: 'sound-file.ts',
  outputDir: '../../test-results/sound-file',
  workers: 1,
  timeout: 0,
  reporter: 'list',
  use: { launchOptions: findChromium(), actionTimeout: 60_000, viewport: { width: 400, height: 860 } },
});
