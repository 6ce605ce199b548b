/** A text with more lines at its end. */
export const withLines = (text: string, lines: readonly string[]): string =>
  `${text}${/(^|\n)$/.test(text) ? '' : '\n'}${lines.join('\n')}\n`;
