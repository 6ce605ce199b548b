import { EFFECT_DEFAULTS, EFFECT_RULES, type EffectOptions } from './effects/options';
import { number, type Rule, SHARE, SWITCH } from './rules';
import { TUBE_DEFAULTS, TUBE_RULES, type TubeOptions } from './tube/options';
import { VIEW_DEFAULTS, VIEW_RULES, type ViewOptions } from './views/options';

export interface ScopeOptions extends TubeOptions, ViewOptions, EffectOptions {
  /** The spot's standard deviation σ, in signal units: above 0, at most 1. Default 0.004. */
  focus?: number;
  /** The phosphor's time constant τ, in seconds: above 0. Default 0.03. */
  persistence?: number;
  /** Join samples with a sinc, as a converter does, rather than with straight lines. Default true. */
  upsample?: boolean;
  /** How far brightness is obeyed, from 0 (ignored) to 1. Default 1. */
  z?: number;
}

export type ScopeSettings = Readonly<Required<ScopeOptions>>;

export const DEFAULTS: ScopeSettings = {
  focus: 0.004,
  persistence: 0.03,
  upsample: true,
  z: 1,
  ...TUBE_DEFAULTS,
  ...VIEW_DEFAULTS,
  ...EFFECT_DEFAULTS,
};

const RULES: Record<keyof ScopeSettings, Rule> = {
  focus: number('above 0 and at most 1', (value) => value > 0 && value <= 1),
  persistence: number('of seconds above 0', (value) => value > 0),
  upsample: SWITCH,
  z: SHARE,
  ...TUBE_RULES,
  ...VIEW_RULES,
  ...EFFECT_RULES,
};

/**
 * `settings` with `changes` laid over them. An option that is undefined keeps its value, and if all do,
 * the result is `settings` itself.
 */
export function applyOptions(settings: ScopeSettings, changes: ScopeOptions): ScopeSettings {
  if (typeof changes !== 'object') throw new TypeError("The scope's options must be an object.");
  const given = Object.entries<unknown>({ ...changes }).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(RULES, name)) {
      throw new TypeError(`The scope has no option "${name}". It has ${Object.keys(RULES).join(', ')}.`);
    }
    const { wanted, accepts } = RULES[name as keyof ScopeSettings];
    if (!accepts(value)) {
      const shown = typeof value === 'string' ? `"${value}"` : String(value);
      throw new RangeError(`The scope's ${name} must be ${wanted}, but it is ${shown}.`);
    }
  }
  const same = given.every(([name, value]) => settings[name as keyof ScopeSettings] === value);
  return same ? settings : { ...settings, ...Object.fromEntries(given) };
}
