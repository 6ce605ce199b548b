import { tex } from '@mdit/plugin-tex';
import MarkdownIt from 'markdown-it';
import { INK } from '../../../src/editor/appearance.ts';
import { highlight } from '../../../src/editor/highlight.ts';

const AXIS = /(?<![\p{L}\d])[XY](?![\p{L}\d])/gu;

/** HTML in a lesson stays text. Formulas and figures are only found here: `lesson.ts` renders them, knowing their lines. */
export const markdown = new MarkdownIt({ typographer: true }).disable('replacements');
markdown.use(tex, { render: (html: string) => html });

export const { escapeHtml } = markdown.utils;

function colouredCode(code: string): string {
  const { runs } = highlight(code, false, (_, called) => called);
  const spans = runs.map(
    ({ start, role }, i) =>
      `<span style="color:${INK[role]}">${escapeHtml(code.slice(start, runs[i + 1]?.start))}</span>`,
  );
  return `<code>${spans.join('')}</code>`;
}

const { rules } = markdown.renderer;
rules.text = (tokens, i) =>
  escapeHtml(tokens[i]!.content).replace(
    AXIS,
    (axis) => `<span class="axis-${axis.toLowerCase()}">${axis}</span>`,
  );
rules.code_inline = (tokens, i) => colouredCode(tokens[i]!.content);
