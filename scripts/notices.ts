import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

/** Licences that ask of a bundle only that it carry their notice, and for MPL that it say where the source is. */
const MAY_BE_BUNDLED = [
  '0BSD',
  'Apache-2.0',
  'BSD-2-Clause',
  'BSD-3-Clause',
  'ISC',
  'MIT',
  'MPL-2.0',
  'OFL-1.1',
];
const NOTICE_FILE = /^(licen[cs]e|copying|notice|thirdpartynotices)/i;
const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/;
const RULE = `\n\n${'='.repeat(80)}\n\n`;

/** These say MIT, but need codec-parser or hold mpg123, which are LGPL. Only the command loads them, unbundled. */
export const LGPL_DECODERS = /^(@wasm-audio-decoders\/|mpg123-decoder|ogg-opus-decoder|codec-parser)/;

/** Notices that are in a package's source files alone. */
const IN_SOURCE: Record<string, string> = {
  brotli:
    'Its decoder is copyright 2013 Google Inc., under the Apache License, Version 2.0: https://www.apache.org/licenses/LICENSE-2.0',
};

type Manifest = Record<'name' | 'version' | 'license', string> & { author?: string | { name: string } };

/** The Apache licence asks for a copy of its terms, which a package may lack. They are the same in every package that has them. */
function apacheTerms(): string {
  const text = readFileSync('node_modules/playwright-core/LICENSE', 'utf8');
  return /Apache License[^]*END OF TERMS AND CONDITIONS/.exec(text)![0];
}

function noticeOf(folder: string): string {
  const manifest = readFileSync(join(folder, 'package.json'), 'utf8');
  const { name, version, license, author } = JSON.parse(manifest) as Manifest;
  const files = readdirSync(folder).filter((file) => NOTICE_FILE.test(file));
  if (!MAY_BE_BUNDLED.includes(license) || LGPL_DECODERS.test(name))
    throw new Error(`${name} (${license}) may not be bundled. Make it external.`);
  const heading = `${name} ${version} (${license})\nSource: the npm package ${name}@${version}, unchanged.`;
  // Some packages lack the notice of the C library that they are built from.
  const supplied = join('scripts/licences', `${name.replace('@', '').replace('/', '-')}.txt`);
  if (existsSync(supplied)) return [heading, readFileSync(supplied, 'utf8').trim()].join('\n\n');
  if (files.length === 0) {
    const holder = typeof author === 'string' ? author.replace(/\s*[<(].*/, '') : author?.name;
    if (license === 'Apache-2.0' && holder)
      return [heading, `Copyright (c) ${holder}.`, apacheTerms()].join('\n\n');
    if (license !== 'MIT' || !holder)
      throw new Error(`${name} has no licence file for the notices to quote.`);
    const terms = `Copyright (c) ${holder}. It has no licence file. The MIT licence's terms are at the top of this one.`;
    return [heading, terms, IN_SOURCE[name] ?? ''].join('\n\n').trim();
  }
  return [heading, ...files.map((file) => readFileSync(join(folder, file), 'utf8').trim())].join('\n\n');
}

/**
 * Writes licences.txt for all that is bundled, and fails the build on what may not be.
 * Workers are bundled apart, so each takes `gather` as a plugin of its own.
 */
export function notices(): { gather: () => Plugin; write: Plugin } {
  const folders = new Set<string>();
  return {
    gather: () => ({
      name: 'gather-notices',
      generateBundle(_, bundle) {
        const ids = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
        for (const id of ids) {
          const [folder] = PACKAGE_FOLDER.exec(id.replaceAll('\\', '/').replace('\0', '')) ?? [];
          if (folder) folders.add(folder);
        }
      },
    }),
    write: {
      name: 'write-notices',
      generateBundle() {
        const own = `Bowditch\n\n${readFileSync('LICENSE', 'utf8').trim()}`;
        const source = `${[own, ...[...folders].sort().map(noticeOf)].join(RULE)}\n`;
        this.emitFile({ type: 'asset', fileName: 'licences.txt', source });
      },
    },
  };
}
