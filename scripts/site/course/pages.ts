import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { decodeText, FormatError } from '../../../src/formats/text.ts';
import { framed } from './frame.ts';
import { renderLesson } from './lesson.ts';
import { addressOf, CourseError, type Page, type Source } from './page.ts';

/** Editors keep their locks and drafts under names that begin like these. */
const PAGE_FILE = /^[^.~#].*\.(md|html)$/i;
const inOrder = new Intl.Collator('en', { numeric: true }).compare;

function sourceOf(folder: string, file: string): Source {
  const path = `${basename(folder)}/${file}`;
  try {
    return { file, path, text: decodeText(readFileSync(join(folder, file))) };
  } catch (error) {
    if (error instanceof FormatError) throw new CourseError(path, 1, 'This is not text. Save it as UTF-8.');
    throw error;
  }
}

export function sourcesIn(folder: string): Source[] {
  const files = readdirSync(folder).filter((file) => PAGE_FILE.test(file));
  return files.sort(inOrder).map((file) => sourceOf(folder, file));
}

/** An HTML file is the inside of a page's `main`, and brings its own script. */
function practicePage({ file, path, text }: Source): Page {
  const [, title] = /<h1[^>]*>([^]+?)<\/h1>/.exec(text) ?? [];
  if (!title) throw new CourseError(path, 1, 'A page needs an <h1>, which names it in the list of lessons.');
  return { kind: 'practice', address: addressOf(file), title: title.trim(), body: text };
}

function checkNames(sources: readonly Source[]): void {
  for (const { file, path } of sources) {
    const address = addressOf(file);
    const first = sources.find((other) => addressOf(other.file) === address)!;
    if (!/^[a-z\d-]+\.html$/.test(address))
      throw new CourseError(
        path,
        1,
        'The name becomes an address, so it needs a letter from a to z or a digit.',
      );
    if (first.file !== file)
      throw new CourseError(path, 1, `This and ${first.file} would both be ${address}. Rename one.`);
  }
}

/** The HTML of every page of the course, by its address. Throws CourseError. */
export function pagesIn(folder: string): Map<string, string> {
  const sources = sourcesIn(folder);
  checkNames(sources);
  const files = sources.map(({ file }) => file);
  const pages = sources.map((source) =>
    /\.md$/i.test(source.file) ? renderLesson(source, files) : practicePage(source),
  );
  return new Map(pages.map((page) => [page.address, framed(page, pages)]));
}
