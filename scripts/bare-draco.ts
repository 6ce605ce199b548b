import type { Plugin } from 'vite';

/**
 * Leaves out the Draco decoder's way of reading its WebAssembly from disk, since it is handed that. In Node it would call
 * `require`, which an ES module lacks, and in a browser it would name a module that is not there.
 */
export const bareDraco: Plugin = {
  name: 'bare-draco',
  apply: 'build',
  transform: {
    filter: { id: /draco_decoder_gltf_nodejs\.js$/ },
    handler: (code) => code.replace('require("node:fs")', 'null').replace('__dirname', '""'),
  },
};
