import { readdirSync } from 'node:fs';
import { defineConfig } from 'oxlint';

/** The flow of the product. A layer imports only from those before it. */
const LAYERS = [
  'syntax',
  'graph',
  'library',
  'compiler',
  'wasm',
  'engine',
  'formats',
  'document',
  'link',
  'scope',
  'measure',
  'audio',
  'build',
  'playback',
  'editor',
  'export',
  'ui',
  'features',
  'apps',
  'cli',
];
const after = (layer) => LAYERS.slice(LAYERS.indexOf(layer) + 1);
const before = (layer) => LAYERS.slice(0, LAYERS.indexOf(layer));
const fromFolders = (folders) => `^(\\.\\./)+(${folders.join('|')})(/|$)`;

const FEATURES = readdirSync(new URL('src/features', import.meta.url));

function forbiddenIn(layer) {
  const patterns = [{ regex: '^(\\.\\./)+index$', message: 'Import from the layer, not the public entry.' }];
  if (layer === 'cli') {
    patterns.push({ regex: fromFolders(['ui', 'features', 'apps']), message: 'The command has no page.' });
  } else {
    patterns.push(
      { regex: fromFolders(after(layer)), message: 'Imports point up the flow, never down.' },
      { regex: '^node:', message: 'Only the command may depend on Node.' },
    );
  }
  if (layer === 'scope') {
    patterns.push({
      regex: `${fromFolders(before(layer))}|^[^.]`,
      message: 'The scope stands alone: it knows samples and nothing else.',
    });
  }
  return patterns;
}

const forbid = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

/** A feature and a layer may share a name, so the rule for a file depends on how deep in its feature it lies. */
function featureRules(depth) {
  const sibling = `^(\\.\\./){${depth + 1}}(${FEATURES.join('|')})(/|$)|/features/`;
  return forbid(
    [`src/features/*/${'*/'.repeat(depth)}*.{ts,tsx}`],
    [
      ...forbiddenIn('features'),
      { regex: sibling, message: 'A feature imports no other. Let the app pass it what it needs.' },
    ],
  );
}

const set = (level, plugin, names) =>
  Object.fromEntries(names.split(/\s+/).map((name) => [plugin + name, level]));

/** Rules for all code, beyond those that are on by default. */
const EVERYWHERE = {
  // It does not know the exports that Vite gives a worker.
  'import/default': 'off',
  ...set(
    'error',
    '',
    `eqeqeq no-array-constructor no-case-declarations no-empty no-fallthrough no-new-func no-prototype-builtins
    no-regex-spaces no-unexpected-multiline no-useless-assignment no-var prefer-const prefer-rest-params
    prefer-spread preserve-caught-error`,
  ),
  ...set(
    'error',
    'typescript/',
    `ban-ts-comment no-empty-object-type no-explicit-any no-namespace no-require-imports
    no-unnecessary-type-constraint no-unsafe-function-type`,
  ),
};

/** The strict rules, most of which read the types. */
const SOURCE = {
  ...set(
    'error',
    'typescript/',
    `no-deprecated no-dynamic-delete no-extraneous-class no-generated-empty-object-type no-invalid-void-type
    no-misused-promises no-mixed-enums no-non-null-asserted-nullish-coalescing no-unnecessary-boolean-literal-compare
    no-unnecessary-condition no-unnecessary-template-expression no-unnecessary-type-arguments
    no-unnecessary-type-assertion no-unnecessary-type-conversion no-unnecessary-type-parameters no-unsafe-argument
    no-unsafe-assignment no-unsafe-call no-unsafe-class-instance-assignment no-unsafe-enum-assignment
    no-unsafe-enum-comparison no-unsafe-member-access no-unsafe-return only-throw-error prefer-literal-enum-member
    prefer-promise-reject-errors prefer-reduce-type-parameter prefer-return-this-type related-getter-setter-pairs
    require-await unified-signatures use-unknown-in-catch-callback-variable`,
  ),
  'import/no-cycle': ['error', { ignoreTypes: false }],
  'no-useless-constructor': 'error',
  // Ohm checks that an action has a parameter for every part of its rule.
  'no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
  'typescript/explicit-function-return-type': ['error', { allowExpressions: true }],
  'typescript/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
  'typescript/restrict-plus-operands': [
    'error',
    {
      allowAny: false,
      allowBoolean: false,
      allowNullish: false,
      allowNumberAndString: false,
      allowRegExp: false,
    },
  ],
  'typescript/restrict-template-expressions': ['error', { allowNumber: true }],
  'typescript/return-await': ['error', 'error-handling-correctness-only'],
};

/** These are on by default, and misread code that has few annotations or that wraps a browser's methods. */
const OUTSIDE_SOURCE = set(
  'off',
  'typescript/',
  `await-thenable no-base-to-string no-meaningless-void-operator no-misused-spread require-array-sort-compare
  restrict-template-expressions unbound-method`,
);

export default defineConfig({
  plugins: ['typescript', 'import'],
  options: { typeAware: true, reportUnusedDisableDirectives: 'error' },
  categories: { correctness: 'error' },
  rules: EVERYWHERE,
  overrides: [
    { files: ['src/**'], rules: SOURCE },
    { files: ['scripts/**', 'tests/**'], rules: OUTSIDE_SOURCE },
    {
      // The type checker finds an unknown name in the source, and nothing else would in these.
      files: ['*.js'],
      env: { builtin: true, node: true, browser: true, audioworklet: true },
      rules: { 'no-undef': 'error', 'no-redeclare': ['error', { builtinGlobals: false }] },
    },
    ...LAYERS.map((layer) => forbid([`src/${layer}/**`], forbiddenIn(layer))),
    ...[0, 1, 2, 3].map(featureRules),
    {
      files: before('scope').map((layer) => `src/${layer}/**`),
      rules: {
        'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer', 'fetch'],
      },
    },
    {
      files: ['src/engine/**'],
      rules: {
        'no-restricted-globals': ['error', 'window', 'document', 'process', 'performance', 'TextDecoder'],
      },
    },
  ],
});
