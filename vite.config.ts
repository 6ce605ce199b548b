import { readdirSync } from 'node:fs';
import { defineConfig, type Plugin } from 'vite';

/** Monaco needs the inline styles and the data: images. Nothing may leave the site's own origin. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** In the page itself, because a static host may not let us set headers. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY } },
  ],
};

const PAGES = readdirSync(import.meta.dirname).filter((name) => name.endsWith('.html'));

/** The site. Addresses are relative, so that the site works under any path. */
export default defineConfig({
  base: './',
  plugins: [contentSecurityPolicy],
  worker: { format: 'es' },
  // The development server would find the workers' imports late, and reload the page for each.
  optimizeDeps: { entries: [...PAGES, 'src/**/*.worker.ts'] },
  build: {
    outDir: 'dist/site',
    target: 'es2023',
    // A font inlined as data: would break the policy.
    assetsInlineLimit: 0,
    // Kilobytes. Monaco is this large, and loads after the first picture.
    chunkSizeWarningLimit: 4000,
    // As a module of its own, the scope can be watched by the browser tests with no hook in the page.
    rolldownOptions: {
      input: PAGES,
      output: { codeSplitting: { groups: [{ name: 'scope', test: /src[\\/]scope[\\/]/ }] } },
    },
  },
});
