/** Characters of a patch that are worth hearing read out. */
const EXCERPT = 160;

/** For a figure whose author gave no description: its opening comments, or else the start of its code. */
export function describe(text: string): string {
  const [opening = ''] = /^(\s*\/\/.*)+/.exec(text) ?? [];
  const comment = opening
    .replace(/^\s*\/\/+/gm, '')
    .replace(/\s+/g, ' ')
    .trim();
  if (comment) return `An oscilloscope figure. ${comment}`;
  const code = text.replace(/\s+/g, ' ').trim();
  return `An oscilloscope figure, drawn by ${code.slice(0, EXCERPT)}${code.length > EXCERPT ? '…' : ''}`;
}
