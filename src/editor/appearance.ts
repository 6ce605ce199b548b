import type { TokenRole } from './highlight';

/** Monaco and the text that stands in for it both take these, so that nothing moves when it arrives. */
export const FONT_FAMILY = '"JetBrains Mono Variable", ui-monospace, Menlo, Consolas, monospace';

/** CSS pixels. */
export interface Metrics {
  readonly fontSize: number;
  readonly lineHeight: number;
  readonly padding: number;
  /** Between the line numbers and the code. */
  readonly gap: number;
  /** The width of the line numbers, in digits. */
  readonly digits: number;
}

export const ROOMY: Metrics = { fontSize: 16, lineHeight: 28, padding: 14, gap: 18, digits: 3 };
export const COMPACT: Metrics = { fontSize: 13, lineHeight: 20, padding: 6, gap: 10, digits: 3 };

/** Monaco's themes take no CSS variables, so src/ui/base.css repeats those that the page uses. */
export const CHROME = {
  background: '#090b0b',
  raised: '#151a19',
  border: '#28302e',
  lineNumber: '#75827d',
  accent: '#6cf5a2',
  error: '#ff8a80',
  warning: '#f2c66d',
} as const;

export const INK: Readonly<Record<TokenRole, string>> = {
  plain: '#e2eae6',
  comment: '#84928c',
  string: '#e3d5a3',
  number: '#e3d5a3',
  keyword: '#c4b5f5',
  operator: '#b4c2bc',
  bracket: '#94a39d',
  builtin: CHROME.accent,
  label: '#a9bab3',
  x: '#ffab70',
  y: '#74c7ff',
};
