// The source leaves extensions off its imports, and so do the declarations made from it. A project
// that resolves modules as Node does cannot follow those, so this adds them.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ROOT = 'dist/types';

for (const name of readdirSync(ROOT, { recursive: true }).filter((each) => each.endsWith('.d.ts'))) {
  const file = join(ROOT, name);
  const complete = (path) =>
    existsSync(join(dirname(file), path, 'index.d.ts')) ? `${path}/index.js` : `${path}.js`;
  const text = readFileSync(file, 'utf8');
  writeFileSync(file, text.replace(/(?<=(?:from |import\()['"])\.[^'"]*(?<!\.js)(?=['"])/g, complete));
}
