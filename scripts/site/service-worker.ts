import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Plugin } from 'vite';
import { OFFLINE_META, type Release, WORKER_FILE } from '../../src/link/release.ts';
import { bundleClassic } from './classic-script.ts';

async function releaseIn(folder: string): Promise<Release> {
  const files = (await readdir(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && entry.name !== WORKER_FILE)
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .sort();
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(await readFile(join(folder, file)));
  const pages = files.filter((file) => file.endsWith('.html'));
  const scripts: Record<string, string> = {};
  for (const page of pages) {
    // Pages that share their code list every module of it, and the last is the one that imports the rest.
    const tags = (await readFile(join(folder, page), 'utf8')).matchAll(/<script[^>]* src="\.\.?\/([^"]+)"/g);
    const script = [...tags].at(-1)?.[1];
    if (script) scripts[page] = script;
  }
  return { id: hash.digest('hex').slice(0, 16), files, scripts };
}

/** Writes the service worker last, with the name of every other file of the site in it. */
export function serviceWorker(entry: string): Plugin {
  return {
    name: 'service-worker',
    apply: 'build',
    transformIndexHtml: () => [{ tag: 'meta', attrs: { name: OFFLINE_META }, injectTo: 'head' }],
    async writeBundle({ dir }) {
      const code = await bundleClassic(entry, { RELEASE: JSON.stringify(await releaseIn(dir!)) });
      await writeFile(join(dir!, WORKER_FILE), code);
    },
  };
}
