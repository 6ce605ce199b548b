import type { Plugin } from 'vite';

/** The first declaration that `ChangeSet` has no need of. */
const REST = '\nclass SelectionRange ';

/**
 * Keeps only the text and changes of @codemirror/state. The rest sets static fields as it loads, so no bundler
 * can leave it out, and it would add 8 kB to the first picture.
 */
export const bareChanges: Plugin = {
  name: 'bare-changes',
  transform: {
    filter: { id: /@codemirror[\\/]state[\\/]dist[\\/]index\.js$/ },
    handler(code) {
      if (!code.includes(REST))
        throw new Error('@codemirror/state has changed: see scripts/bare-changes.ts.');
      return `${code.slice(0, code.indexOf(REST))}\nexport { ChangeDesc, ChangeSet, MapMode, Text };`;
    },
  },
};
