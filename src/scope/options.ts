import { MULTIPLIER, number, type Rule, SWITCH } from './rules';
import { VIEW_DEFAULTS, VIEW_RULES, type ViewOptions } from './views/options';

export interface ScopeOptions extends ViewOptions {
  /** The spot's standard deviation σ, in signal units: above 0, at most 1. Default 0.004. */
  focus?: number;
  /** The phosphor's time constant τ, in seconds: above 0. Default 0.03. */
  persistence?: number;
  /** Join samples with a sinc, as a converter does, rather than with straight lines. Default true. */
  upsample?: boolean;
  /** Multiplies the light before the tone map: 0 or more. Default 1. */
  intensity?: number;
  /** Multiplies the halo and the wide glow: 0 or more, useful up to 2. Default 0.5. */
  glow?: number;
  /** Show the 10 × 10 grid. Default true. */
  graticule?: boolean;
  /** How far brightness is obeyed, from 0 (ignored) to 1. Default 1. */
  z?: number;
}

export type Settings = Readonly<Required<ScopeOptions>>;

export const DEFAULTS: Settings = {
  focus: 0.004,
  persistence: 0.03,
  upsample: true,
  intensity: 1,
  glow: 0.5,
  graticule: true,
  z: 1,
  ...VIEW_DEFAULTS,
};

const RULES: Record<keyof Settings, Rule> = {
  focus: number('above 0 and at most 1', (value) => value > 0 && value <= 1),
  persistence: number('of seconds above 0', (value) => value > 0),
  upsample: SWITCH,
  intensity: MULTIPLIER,
  glow: MULTIPLIER,
  graticule: SWITCH,
  z: number('from 0 to 1', (value) => value >= 0 && value <= 1),
  ...VIEW_RULES,
};

/** `settings` with `changes` laid over them. An option that is undefined keeps its value. */
export function applyOptions(settings: Settings, changes: ScopeOptions): Settings {
  const given = Object.entries<unknown>({ ...changes }).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(RULES, name)) {
      throw new TypeError(`The scope has no option "${name}". It has ${Object.keys(RULES).join(', ')}.`);
    }
    const { wanted, accepts } = RULES[name as keyof Settings];
    if (!accepts(value)) {
      const shown = typeof value === 'string' ? `"${value}"` : String(value);
      throw new RangeError(`The scope's ${name} must be ${wanted}, but it is ${shown}.`);
    }
  }
  return { ...settings, ...Object.fromEntries(given) };
}
