import katex from 'katex';
import type Token from 'markdown-it/lib/token.mjs';
import { type Figure, readFigure, type Refuse } from './figure.ts';
import { renderFormula } from './formula.ts';
import { escapeHtml, markdown } from './markdown.ts';
import { addressOf, CourseError, OPENING, type Page, type Source } from './page.ts';
import { readSetting } from './setting.ts';

export interface Lesson extends Page {
  readonly figures: readonly Figure[];
}

/** A link to a file beside the lesson, and whatever follows its name. */
const NEIGHBOUR = /^(?:\.\/)?([^/:?#]+\.(?:md|html))([?#].*)?$/i;

function replaceWith(token: Token, html: string): void {
  Object.assign(token, { type: 'html_inline', content: html });
}

function formula(token: Token, refuse: Refuse): void {
  const display = token.type === 'math_block';
  try {
    const html = renderFormula(token.content, display);
    // One too wide for a phone scrolls, and so must be within reach of the keys.
    replaceWith(token, display ? `<div class="formula" tabindex="0">${html}</div>\n` : html);
  } catch (error) {
    if (!(error instanceof katex.ParseError)) throw error;
    refuse(0, `This formula cannot be read. ${error.rawMessage}`);
  }
}

function figureHtml({ description, patch, attributes }: Figure, number: number): string {
  const all = [['id', `figure-${number}`], ['description', description], ...attributes];
  const written = all.map(([name, value]) => `${name!}="${escapeHtml(value!)}"`).join(' ');
  return `<bowditch-scope ${written}>\n${escapeHtml(patch)}</bowditch-scope>\n`;
}

/** `tokens` run from the link's opening to the end of its paragraph. */
function link(tokens: Token[], figures: readonly Figure[], files: readonly string[], refuse: Refuse): void {
  const [open, end] = [tokens[0]!, tokens.findIndex(({ type }) => type === 'link_close')];
  const href = markdown.normalizeLinkText(open.attrGet('href')!);
  const [, file, rest = ''] = NEIGHBOUR.exec(href) ?? [];
  if (href.startsWith('set:')) {
    const label = tokens
      .slice(1, end)
      .map(({ content }) => content)
      .join('');
    const setting = readSetting(label, href.slice('set:'.length).split(','), figures.at(-1), refuse);
    const data = `aria-controls="figure-${figures.length}" data-set="${escapeHtml(JSON.stringify(setting))}"`;
    replaceWith(open, `<button type="button" class="setting" ${data}>`);
    replaceWith(tokens[end]!, '</button>');
  } else if (file) {
    if (!files.includes(file)) refuse(0, `This links to ${file}, but the course has no such file.`);
    open.attrSet('href', addressOf(file) + markdown.normalizeLink(rest));
  }
}

/** `files` are all those of the course, which it may link to. Throws CourseError. */
export function renderLesson({ file, path, text }: Source, files: readonly string[]): Lesson {
  const tokens = markdown.parse(text, {});
  const figures: Figure[] = [];
  let line = 1;
  const refuse: Refuse = (lines, message) => {
    throw new CourseError(path, line + lines, message);
  };
  if (tokens[0]?.tag !== 'h1' || !tokens[1]?.content)
    refuse(0, 'A lesson begins with its title: # Like this');

  for (const block of tokens) {
    if (block.map) line = block.map[0] + 1;
    const [language, ...options] = block.info.trim().split(' ');
    if (block.type === 'math_block') formula(block, refuse);
    if (block.type === 'fence' && language === 'xy') {
      const figure = readFigure(options.join(' '), block.content, refuse);
      replaceWith(block, figureHtml(figure, figures.push(figure)));
    }
    block.children?.forEach((token, i, all) => {
      if (token.type.endsWith('break')) line++;
      if (token.type === 'math_inline') formula(token, refuse);
      if (token.type === 'link_open') link(all.slice(i), figures, files, refuse);
      if (token.type === 'image' && !token.content.trim())
        refuse(0, 'This picture has no description. Write one between its [square brackets].');
    });
  }

  const render = (part: Token[]): string => markdown.renderer.render(part, markdown.options, {});
  const address = addressOf(file);
  const kind = address === OPENING ? 'opening' : 'lesson';
  return { kind, address, title: render([tokens[1]!]), body: render(tokens), figures };
}
