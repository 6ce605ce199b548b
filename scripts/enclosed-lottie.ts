import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

/** All that the player reaches for outside itself. */
const GLOBALS = 'window, document, navigator, OffscreenCanvas, XMLHttpRequest, setTimeout, setInterval';
const LAST = '\n  return lottie;\n';

/**
 * Makes lottie-web a function of the globals that it uses. It then runs in a worker and in Node, changes no global,
 * and has no way to fetch anything. `src/formats/lottie/player.d.ts` has its types.
 */
export const enclosedLottie: Plugin = {
  name: 'enclosed-lottie',
  enforce: 'pre',
  config: () => ({ optimizeDeps: { exclude: ['lottie-web'] } }),
  load: {
    filter: { id: /lottie_light_canvas\.js\?(.*&)?enclosed/ },
    handler(id) {
      const code = readFileSync(id.slice(0, id.indexOf('?')), 'utf8');
      const [start, end] = [code.indexOf("'use strict';"), code.lastIndexOf(LAST)];
      if (start < 0 || end < 0) this.error('lottie-web has changed: see scripts/enclosed-lottie.ts.');
      const body = code.slice(code.indexOf('\n', start), end);
      return `export default function ({ ${GLOBALS} }) {\nvar exports, module, define;${body}\nreturn { AnimationItem, CVMaskElement };\n}`;
    },
  },
};
