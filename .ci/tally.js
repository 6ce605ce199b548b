// Adds up the reports of Vitest and Playwright. A step that failed before any test did counts as one failure.
import { existsSync, readFileSync } from 'node:fs';

const report = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});
const vitest = ['unit', 'install'].map((name) => report(`test-results/${name}.json`));
const total = (count) => vitest.reduce((sum, each) => sum + (each[count] ?? 0), 0);
const { expected = 0, unexpected = 0, flaky = 0 } = report('test-results/browser.json').stats ?? {};

const failed = Math.max(total('numFailedTests') + unexpected + flaky, process.argv[2] === '0' ? 0 : 1);
console.log(`${total('numPassedTests') + expected} passed, ${failed} failed`);
