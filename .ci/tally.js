// Adds up the reports of Vitest and Playwright. A step that failed before any test did counts as one failure.
import { existsSync, readFileSync } from 'node:fs';

const report = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});
const vitest = ['unit', 'install'].map((name) => report(`test-results/${name}.json`));
const playwright = ['browser', 'alone'].map((name) => report(`test-results/${name}.json`).stats ?? {});
const total = (reports, count) => reports.reduce((sum, each) => sum + (each[count] ?? 0), 0);

const passed = total(vitest, 'numPassedTests') + total(playwright, 'expected');
const failed = total(vitest, 'numFailedTests') + total(playwright, 'unexpected') + total(playwright, 'flaky');
console.log(`${passed} passed, ${Math.max(failed, process.argv[2] === '0' ? 0 : 1)} failed`);
