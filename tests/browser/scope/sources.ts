import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Serves the sources as modules on loopback, and an empty page at `empty`. */
export async function serveSources(): Promise<{ url: string; close: () => Promise<void> }> {
  const { createServer } = await import('vite');
  const server = await createServer({
    root: ROOT,
    configFile: false,
    cacheDir: 'node_modules/.vite-scope',
    appType: 'custom',
    logLevel: 'error',
    // gifenc's entry for browsers is CommonJS.
    resolve: { alias: { gifenc: 'gifenc/dist/gifenc.esm.js' } },
    optimizeDeps: { noDiscovery: true },
    server: { host: '127.0.0.1', port: 0, ws: false, watch: null },
  });
  server.middlewares.use('/empty', (_, response) => {
    response.setHeader('content-type', 'text/html').end('<!doctype html><title>Scope</title>');
  });
  await server.listen();
  return { url: server.resolvedUrls!.local[0], close: () => server.close() };
}
