import type { Parameter } from './parameters';

/** A parameter as the reference writes it: `from`, `freq?`, `phase: 0`. */
export function showParameter(name: string, { absent, passing }: Parameter<unknown>): string {
  if (passing === 'rest') return `${name}…`;
  if (absent?.shown !== undefined) return `${name}: ${absent.shown}`;
  if (passing === 'named') return `${name}:`;
  return absent ? `${name}?` : name;
}

export function signatureOf(
  name: string,
  params: Readonly<Record<string, Parameter<unknown>>> | undefined,
): string {
  if (!params) return name;
  const shown = Object.entries(params).map(([key, parameter]) => showParameter(key, parameter));
  return `${name}(${shown.join(', ')})`;
}
