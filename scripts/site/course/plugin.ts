import { join, resolve } from 'node:path';
import { normalizePath, type Plugin, runnerImport } from 'vite';

const FOLDER = 'learn';
const ADDRESS = new RegExp(`^/${FOLDER}(?:/([\\w-]+)(?:\\.html)?|/)?$`);

/** The site's service worker keeps every file, and all browsers that can run a patch read WOFF2. */
const OLDER_FONTS = /,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g;

/** Builds a page for each file of `learn/`. The pages exist only in memory, under the names that they will have. */
export function course(): Plugin {
  let folder = '';
  let pages = new Map<string, string>();
  // It needs the compiler, which is no part of the configuration: an edit there must not restart the server.
  let reader: Promise<{ module: typeof import('./pages.ts') }> | undefined;
  async function read(): Promise<Map<string, string>> {
    reader ??= runnerImport(join(import.meta.dirname, 'pages.ts'));
    return (await reader).module.pagesIn(folder);
  }

  return {
    name: 'course',
    enforce: 'pre',
    configResolved({ root }) {
      folder = resolve(root, FOLDER);
    },
    async options(options) {
      if (this.environment?.mode !== 'build') return;
      pages = new Map([...(await read())].map(([name, html]) => [normalizePath(join(folder, name)), html]));
      return { ...options, input: [...(options.input as string[]), ...pages.keys()] };
    },
    resolveId: (id) => (pages.has(id) ? id : undefined),
    load: (id) => pages.get(id),
    transform: {
      filter: { id: /katex\.min\.css/ },
      handler: (css) => ({ code: css.replace(OLDER_FONTS, ''), map: null }),
    },
    configureServer(server) {
      server.watcher.on('all', (_, path) => {
        if (path.startsWith(folder)) server.ws.send({ type: 'full-reload' });
      });
      server.middlewares.use((request, response, next) => {
        const [address, name = 'index'] = ADDRESS.exec(request.url!.split('?')[0]!) ?? [];
        if (!address) return next();
        if (address === `/${FOLDER}`) return void response.writeHead(302, { location: `${FOLDER}/` }).end();
        read()
          .then(async (all) => {
            const html = all.get(`${name}.html`);
            if (!html) return void response.writeHead(404).end('The course has no such page.');
            const page = await server.transformIndexHtml(`/${FOLDER}/${name}.html`, html);
            response.setHeader('content-type', 'text/html; charset=utf-8').end(page);
          })
          .catch(next);
      });
    },
  };
}
