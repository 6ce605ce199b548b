/** The values that an option accepts, and their description for error messages. */
export interface Rule {
  readonly wanted: string;
  readonly accepts: (value: unknown) => boolean;
}

export const number = (range: string, within: (value: number) => boolean): Rule => ({
  wanted: `a number ${range}`,
  accepts: (value) => typeof value === 'number' && Number.isFinite(value) && within(value),
});

export function oneOf(words: readonly string[]): Rule {
  const quoted = words.map((word) => `"${word}"`);
  return {
    wanted: `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)!}`,
    accepts: (value) => words.some((word) => word === value),
  };
}

export const SWITCH: Rule = { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' };
export const MULTIPLIER = number('of 0 or more', (value) => value >= 0);
export const SHARE = number('from 0 to 1', (value) => value >= 0 && value <= 1);
