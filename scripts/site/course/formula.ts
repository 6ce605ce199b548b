import katex from 'katex';

/** Words are passed over whole, as are commands. What is left is a symbol with x or y below it, or x or y alone. */
const AXIS =
  /\\(?:text\w*|begin|end|mathrm|operatorname|color)\{[^}]*\}|(?:\\[a-zA-Z]+|[a-zA-Z])_(?:([xy])|\{([xy])\})|\\[a-zA-Z]+|([xy])/g;

/** HTML for the eye and MathML for a screen reader, with X and Y in their colours. Throws KaTeX's ParseError. */
export function renderFormula(tex: string, displayMode: boolean): string {
  // First as it was written, so that a message quotes the author's text and not ours.
  katex.renderToString(tex, { displayMode, strict: 'ignore' });
  const coloured = tex.replace(AXIS, (symbol, below?: string, braced?: string, alone?: string) => {
    const axis = below ?? braced ?? alone;
    return axis ? `{\\htmlClass{axis-${axis}}{${symbol}}}` : symbol;
  });
  return katex.renderToString(coloured, {
    displayMode,
    strict: 'ignore',
    trust: ({ command }) => command === '\\htmlClass',
  });
}
