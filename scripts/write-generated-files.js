// `npm run reference`. Vite loads the TypeScript, which Node 20 cannot.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(fileURLToPath(new URL('generated-files.ts', import.meta.url)));
for (const [path, make] of Object.entries(module.GENERATED_FILES)) {
  writeFileSync(new URL(`../${path}`, import.meta.url), await make());
  console.log(`Wrote ${path}`);
}
