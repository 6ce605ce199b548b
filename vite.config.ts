import { defineConfig } from 'vite';

/** The playground. Addresses are relative, so that the site works under any path. */
export default defineConfig({
  base: './',
  worker: { format: 'es' },
  build: { outDir: 'dist/site', target: 'es2023' },
});
