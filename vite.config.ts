import { readdirSync } from 'node:fs';
import { defineConfig } from 'vite';
import { bareChanges } from './scripts/bare-changes.ts';
import { bareDraco } from './scripts/bare-draco.ts';
import { bareOhm } from './scripts/bare-ohm.ts';
import { enclosedLottie } from './scripts/enclosed-lottie.ts';
import { LGPL_DECODERS, notices } from './scripts/notices.ts';
import { bareShaders } from './scripts/shaders.ts';
import { bareRecords } from './scripts/site/bare-records.ts';
import { classicScript } from './scripts/site/classic-script.ts';
import { course } from './scripts/site/course/plugin.ts';
import { contentSecurityPolicy } from './scripts/site/policy.ts';
import { serviceWorker } from './scripts/site/service-worker.ts';
import { unsharedWorkerEntry } from './scripts/site/worker-entries.ts';

const PAGES = readdirSync(import.meta.dirname).filter((name) => name.endsWith('.html'));
const { gather, write } = notices();

/** The site. Addresses are relative, so that the site works under any path. */
export default defineConfig({
  base: './',
  plugins: [
    bareShaders,
    bareChanges,
    bareOhm,
    enclosedLottie,
    course(),
    contentSecurityPolicy,
    classicScript('src/apps/embed/framed-element.ts', 'bowditch-scope.js'),
    gather(),
    write,
    serviceWorker('src/features/offline/service-worker.ts'),
  ],
  worker: {
    format: 'es',
    plugins: () => [
      bareShaders,
      bareOhm,
      bareDraco,
      enclosedLottie,
      bareRecords(),
      unsharedWorkerEntry(),
      gather(),
    ],
    rolldownOptions: { external: LGPL_DECODERS },
  },
  // The development server would find the workers' imports late, and reload the page for each.
  optimizeDeps: { entries: [...PAGES, 'src/**/*.worker.ts'] },
  build: {
    outDir: 'dist/site',
    target: 'es2023',
    // A font inlined as data: would break the policy.
    assetsInlineLimit: 0,
    // A browser that cannot preload modules fetches them a moment later.
    modulePreload: { polyfill: false },
    // Kilobytes. Monaco is this large, and loads after the first picture.
    chunkSizeWarningLimit: 4000,
    rolldownOptions: {
      input: PAGES,
      external: LGPL_DECODERS,
      output: {
        codeSplitting: {
          groups: [
            // As a module of its own, the scope can be watched by the browser tests with no hook in the page.
            { name: 'scope', test: /src[\\/]scope[\\/](?!effects[\\/](?!options))/ },
            // What every page that plays begins with. Left alone it is a dozen small chunks, which compress worse.
            {
              name: 'core',
              tags: ['$initial'],
              test: /src[\\/](audio|build|document|engine|playback[\\/]playback|ui[\\/](icons|tool|web-storage))|node_modules[\\/]@?preact/,
            },
          ],
        },
      },
    },
  },
});
