import { build, type Plugin, type Rolldown } from 'vite';

/** A module and all that it imports, as one script with no `import` or `export`. */
export async function bundleClassic(entry: string, define: Record<string, string> = {}): Promise<string> {
  const built = (await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    define,
    build: { write: false, target: 'es2023', rolldownOptions: { input: entry, output: { format: 'iife' } } },
  })) as Rolldown.RolldownOutput;
  return built.output[0].code;
}

/** Puts such a script at an address that does not change from release to release. */
export function classicScript(entry: string, fileName: string): Plugin {
  return {
    name: 'classic-script',
    configureServer({ middlewares }) {
      middlewares.use(`/${fileName}`, (_, response, next) => {
        bundleClassic(entry).then(
          (code) => response.setHeader('content-type', 'text/javascript').end(code),
          next,
        );
      });
    },
    async generateBundle() {
      this.emitFile({ type: 'asset', fileName, source: await bundleClassic(entry) });
    },
  };
}
