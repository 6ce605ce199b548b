import type { Plugin } from 'vite';

/**
 * Leaves out the parts of Ohm that read and write grammars, since ours are built beforehand. As a patch is matched, Ohm
 * needs them only for a start rule that has parameters, and we have none.
 */
export const bareOhm: Plugin = {
  name: 'bare-ohm',
  apply: 'build',
  transform: {
    filter: {
      id: /ohm-js[\\/](src[\\/](main|buildGrammar|IndentationSensitive|pexprs-(outputRecipe|toArgumentNameList))|dist[\\/]ohm-grammar)\.js$/,
    },
    handler: (code, id) =>
      id.endsWith('main.js')
        ? code.replace(/^Grammar\.initApplicationParser.*/m, '')
        : { code, moduleSideEffects: false },
  },
};
