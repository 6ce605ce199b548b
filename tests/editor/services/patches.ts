import fc from 'fast-check';

/** A text with `‸` for the cursor, as the text and the cursor's offset. */
export const marked = (text: string): [string, number] => [text.replace('‸', ''), text.indexOf('‸')];

const name = fc.constantFrom('p', 'q', 'k', 'ring', 'φ', 'scale', 'a', 't', 'A4', 'C#3');
const literal = fc.constantFrom('1', '.5', '2.5e-3', '6dB', '90°', '2pi', '"a  // b"', '“x”', 'π');
const infix = fc.constantFrom(...'+ - - − * × / % ^ & .. < >= == and or'.split(' '));
const commas = (items: string[][]) => items.flatMap((item, i) => (i > 0 ? [',', ...item] : item));
const parameters = fc
  .uniqueArray(name, { maxLength: 2 })
  .map((names) => ['(', ...commas(names.map((each) => [each])), ')']);

/** Words in a row, as the grammar has them. */
const row = (...parts: (string | fc.Arbitrary<string | string[]>)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((all) => all.flat());

const { expression } = fc.letrec<{ expression: string[] }>((tie) => {
  const inner = tie('expression');
  const args = fc.array(fc.oneof(inner, row(name, ':', inner)), { maxLength: 3 }).map(commas);
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      row(fc.oneof(name, name, literal)),
      row(inner, infix, inner),
      row(fc.constantFrom('-', '-', 'not'), inner),
      row(name, '(', args, ')'),
      row(inner, '|>', name, '(', args, ')'),
      row('(', inner, ',', inner, ')', '.', 'x'),
      row('[', inner, ',', ']', '[', inner, ']'),
      row(fc.oneof(name, parameters), '=>', inner),
      row('if', inner, 'then', inner, 'else', inner),
    ),
  };
});

const statement = fc.oneof(expression, row(name, '=', expression), row(name, parameters, '=', expression));

/** Patches that mostly parse, a statement to a line. */
export const tidyPatches = fc
  .array(statement, { minLength: 1, maxLength: 4 })
  .map((statements) => statements.map((words) => words.join(' ')).join('\n'));

const gap = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom('', ' ', ' ', '   ', '\t', '\u00a0', ' \u200b') },
  { weight: 2, arbitrary: fc.constantFrom('\n', '\n    ', ' \r\n', '\n\n') },
  { weight: 1, arbitrary: fc.constantFrom('/* a  -b */', ' /* ( \n */ ', '// c,d \n', '\n   // e\n', ';') },
);

/** The same, spaced anyhow. Some statements break, and some are cut in two. */
export const untidyPatches = fc
  .tuple(fc.array(statement, { minLength: 1, maxLength: 3 }), fc.array(gap, { minLength: 40, maxLength: 40 }))
  .map(([statements, gaps]) =>
    statements
      .flatMap((words) => [...words, '\n'])
      .map((word, i) => gaps[i % gaps.length] + word)
      .join(''),
  );
