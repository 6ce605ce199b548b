import type { Plugin } from 'vite';

/** Files that only read, write or check a grammar, or put a failed match into Ohm's own words. */
const UNUSED = new RegExp(
  String.raw`ohm-js/(src/(buildGrammar|Failure|Trace|IndentationSensitive|pexprs-(outputRecipe|toArgumentNameList|toDisplayString|toFailure|isNullable|assert\w+))` +
    String.raw`|dist/(ohm-grammar|operations-and-attributes))\.js$`,
);

/** The whole of each of some methods of a class. */
const methods = (names: string): RegExp[] =>
  names.split(' ').map((name) => new RegExp(String.raw`^  ${name}\(.*\{$[^]*?^  \}$`, 'm'));

/** What is cut from the other files. */
const CUTS: readonly (readonly [file: RegExp, ...parts: RegExp[]])[] = [
  // A start rule with parameters.
  [/ohm-js\/src\/main\.js$/, /^Grammar\.initApplicationParser.*/m],
  // An operation with parameters.
  [/ohm-js\/src\/semanticsDeferredInit\.js$/, /^initPrototypeParser\(.*/m],
  // Tracing a match, writing a grammar out, and extending one.
  [
    /ohm-js\/src\/MatchState\.js$/,
    ...methods('getMemoizedTraceEntry getTraceEntry getTrace'),
    // Recording what was expected at a failure, for Ohm's own words.
    ...methods('recordFailure recordFailures'),
    /^( +)if \(this\.recordedFailures\b.*\{$[^]*?^\1\}$/gm,
  ],
  [
    /ohm-js\/src\/pexprs-eval\.js$/,
    /^ {4}if \(state\.isTracing\(\)\) \{\n {6}\/\/ Before evaluating[^]*?^ {4}\}$/m,
  ],
  [
    /ohm-js\/src\/Semantics\.js$/,
    ...methods('toRecipe extendOperationOrAttribute _forgetMemoizedResultFor'),
    /^ {2}proxy\.(extend|_getActionDict|_remove|get|toRecipe)\w* = [^]*?^ {2}\};$/gm,
    // The checks of the actions, which the unit tests make with the whole of Ohm.
    ...methods('checkActionDictsIfHaventAlready checkActionDicts checkActionDict assertNewName'),
    /^ +(self\.checkActionDictsIfHaventAlready|this\.assertNewName|entry\.checkActionDict)\(.*/gm,
  ],
  [/ohm-js\/src\/Matcher\.js$/, ...methods('trace')],
  [
    /ohm-js\/src\/Grammar\.js$/,
    ...methods('toRecipe _toOperationOrAttributeActionDictionaryTemplate addSemanticActionTemplate'),
    ...methods('trace _checkTopDownActionDict _topDownActionArity'),
  ],
  // Ohm's own words for a failed match, and for a place in a text.
  [
    /ohm-js\/src\/MatchResult\.js$/,
    /^ {4}if \(this\.failed\(\)\) \{$[^]*?^ {4}\}$/m,
    ...methods('getRightmostFailures getExpectedText'),
  ],
  [
    /ohm-js\/src\/Interval\.js$/,
    ...methods('getLineAndColumn getLineAndColumnMessage minus relativeTo trimmed'),
  ],
  // The checks that `npm run grammar` has already made.
  [/ohm-js\/src\/GrammarDecl\.js$/, /const grammarErrors = [^]*?errors\.throwErrors\(grammarErrors\);\s*\}/],
  // A built grammar holds its own text, and the place of each rule in it, for those checks to quote.
  [
    /(\.ohm-bundle|ohm-js\/dist\/built-in-rules)\.js$/,
    /"source":"(?:\\.|[^"\\])*"/,
    /"sourceInterval":\[\d+,\d+\]/g,
  ],
];

/** Ohm throws only at a wrong grammar or a wrong call, never at a text, so no user needs its words. */
const THROW = /throw (new \w*Error|errors\.\w+)\([^]*?\);$/gm;

/** Leaves out the parts of Ohm that matching does not need, since our grammars are built beforehand. */
export const bareOhm: Plugin = {
  name: 'bare-ohm',
  apply: 'build',
  transform: {
    filter: { id: /ohm-js|\.ohm-bundle/ },
    handler(code, id) {
      if (UNUSED.test(id)) return { code, moduleSideEffects: false };
      const [, ...parts] = CUTS.find(([file]) => file.test(id)) ?? [];
      const kept = parts.reduce((rest, part) => {
        if (rest.search(part) < 0) this.error(`Ohm has changed: nothing in ${id} matches ${part}.`);
        return rest.replace(part, '');
      }, code);
      return kept.replace(THROW, 'throw new Error("Ohm was called wrongly.");');
    },
  },
};
