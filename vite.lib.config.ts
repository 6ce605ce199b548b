import { defineConfig } from 'vite';
import manifest from './package.json' with { type: 'json' };

const dependencies = Object.keys(manifest.dependencies);

/** The entry points that package.json names. */
export default defineConfig({
  base: './',
  publicDir: false,
  build: {
    outDir: 'dist/lib',
    target: 'es2023',
    lib: {
      entry: { index: 'src/index.ts', scope: 'src/scope/index.ts', cli: 'src/cli/main.ts' },
      formats: ['es'],
    },
    rolldownOptions: {
      external: (id) => id.startsWith('node:') || dependencies.includes(id.split('/')[0]),
    },
  },
});
