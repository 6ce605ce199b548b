import { defineConfig } from 'vite';
import manifest from './package.json' with { type: 'json' };
import { bareChanges } from './scripts/bare-changes.ts';
import { bareDraco } from './scripts/bare-draco.ts';
import { bareOhm } from './scripts/bare-ohm.ts';
import { enclosedLottie } from './scripts/enclosed-lottie.ts';
import { notices } from './scripts/notices.ts';
import { bareShaders } from './scripts/shaders.ts';

const dependencies = Object.keys(manifest.dependencies);
const { gather, write } = notices();

/** The entry points that package.json names. */
export default defineConfig({
  base: './',
  publicDir: false,
  plugins: [bareShaders, bareChanges, bareOhm, bareDraco, enclosedLottie, gather(), write],
  build: {
    outDir: 'dist/lib',
    target: 'es2023',
    lib: {
      entry: { index: 'src/index.ts', scope: 'src/scope/index.ts', cli: 'src/cli/main.ts' },
      formats: ['es'],
    },
    rolldownOptions: {
      // It only saves requests, of which a package makes none.
      experimental: { chunkOptimization: { mergeCommonChunks: true, avoidRedundantChunkLoads: false } },
      external: (id) =>
        id.startsWith('node:') || dependencies.some((name) => `${id}/`.startsWith(`${name}/`)),
    },
  },
});
