import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GENERATED_FILES } from '../scripts/generated-files';

test.each(Object.entries(GENERATED_FILES))(
  '%s is up to date; if not, run: npm run reference',
  async (path, make) => {
    expect(readFileSync(path, 'utf8')).toBe(await make());
  },
);
