import { OPENING, type Page } from './page.ts';

const withoutTags = (html: string): string => html.replace(/<math[^]*?<\/math>|<[^>]*>/g, '');

function list(tag: 'ol' | 'ul', pages: readonly Page[], current: Page): string {
  const items = pages.map(
    (page) =>
      `<li><a href="${page.address}"${page === current ? ' aria-current="page"' : ''}>${page.title}</a></li>`,
  );
  return `<${tag}>\n${items.join('\n')}\n</${tag}>`;
}

function contents(current: Page, pages: readonly Page[]): string {
  const lessons = pages.filter(({ kind }) => kind === 'lesson');
  const practice = pages.filter(({ kind }) => kind === 'practice');
  return `<nav class="course-nav" id="contents" aria-label="Course">
<h2>Lessons</h2>
${list('ol', lessons, current)}
${practice.length > 0 ? `<h2>Practise</h2>\n${list('ul', practice, current)}` : ''}
</nav>`;
}

/** The way on from a page that is read in order. The last lesson leads to the first page of practice. */
function onward(current: Page, pages: readonly Page[]): string {
  const order = ['opening', 'lesson', 'practice'].flatMap((kind) =>
    pages.filter((page) => page.kind === kind),
  );
  const next = order[order.indexOf(current) + 1];
  if (current.kind === 'practice' || !next) return '';
  const word = current.kind === 'opening' ? 'Begin' : 'Next';
  return `<a class="onward" rel="next" href="${next.address}"><small>${word}</small> <span>${next.title}</span></a>`;
}

function place(current: Page, pages: readonly Page[]): string {
  const lessons = pages.filter(({ kind }) => kind === 'lesson');
  const number = lessons.indexOf(current) + 1;
  return number > 0 ? `<p class="place">Lesson ${number} of ${lessons.length}</p>` : '';
}

/** A whole document: the page, between the header and the links to all the others. */
export function framed(page: Page, pages: readonly Page[]): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="dark">
<meta name="theme-color" content="#090b0b">
<title>${withoutTags(page.title)} · Bowditch</title>
<link rel="icon" href="/icon.svg">
<link rel="license" href="../licences.txt" vite-ignore>
<link rel="stylesheet" href="/src/apps/course/course.css">
<script type="module" src="/src/apps/course/main.ts"></script>
</head>
<body class="course">
<header class="course-header">
<a class="course-home" href="${OPENING}"><img src="/icon.svg" alt="" width="32" height="32">Learn</a>
<a class="course-jump" href="#contents">Lessons</a>
<a href="../">Playground</a>
</header>
<main class="lesson">
${place(page, pages)}
${page.body}
<noscript><p>The figures need JavaScript, which is turned off.</p></noscript>
${onward(page, pages)}
</main>
${contents(page, pages)}
</body>
</html>
`;
}
