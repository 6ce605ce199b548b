import { amountOf, HIGHEST_NOTE, isLogarithmic, NOTE, spellAmount, spellNote, valueOf } from './literal';
import type { SliderRange } from './range';

/** Decibels below its max at which a slider in decibels ends, if its min is silence. */
const DEPTH = 60;
/** A slider with no step has at least this many, and under ten times as many. */
const STEPS = 100;
/** Digits that may be added to reach an end, or a step, that is not round. */
const EXTRA_DIGITS = 3;
/** What conversion between units may lose, as a share of a step. */
const SLACK = 1e-6;

/** A slider's travel, from 0 to 1, and the text for each place on it. It is even in the unit as written. */
export class Scale {
  private readonly unit: string;
  // These are amounts of `unit`.
  private readonly low: number;
  private readonly high: number;
  private readonly start: number;
  private readonly step: number;
  private readonly origin: number;
  /** Whether there is nothing between one step and the next. */
  private readonly strict: boolean;

  constructor(readonly range: SliderRange) {
    const { value, min, max, step, origin } = range;
    const unit = (this.unit = unitOfTravel(range));
    this.start = amountOf(value, unit);
    this.high = amountOf(max, unit);
    this.low =
      min > 0 || !isLogarithmic(unit) ? amountOf(min, unit) : Math.min(this.high - DEPTH, this.start);
    if (unit === NOTE) {
      this.low = min > 0 ? Math.max(this.low, 0) : 0;
      this.high = Math.min(this.high, HIGHEST_NOTE);
    }
    const length = this.high - this.low;
    this.strict = step !== undefined || unit === NOTE;
    const round = 10 ** Math.floor(Math.log10((length || 1) / STEPS) + SLACK);
    this.step = step !== undefined ? Math.abs(amountOf(step, unit)) || round : unit === NOTE ? 1 : round;
    const first = step === undefined ? 0 : amountOf(origin, unit);
    this.origin = Number.isFinite(first) ? first : 0;
  }

  positionOf(value: number): number {
    const position = (amountOf(value, this.unit) - this.low) / (this.high - this.low);
    return Math.min(Math.max(position || 0, 0), 1);
  }

  /** The text for a place on the track. */
  at(position: number, fine = false): string {
    return this.spell(this.low + position * (this.high - this.low), fine);
  }

  /** The text for some steps from the value. They may be tenths, where the slider has any. */
  after(steps: number): string {
    const tenths = Math.round(steps * 10) / 10;
    const whole = this.strict ? Math.sign(tenths) * Math.ceil(Math.abs(tenths)) : tenths;
    return whole === 0
      ? this.range.written
      : this.spell(this.start + whole * this.step, whole !== Math.round(whole));
  }

  private spell(wanted: number, fine: boolean): string {
    const { low, high, origin, unit, range } = this;
    const step = fine && !this.strict ? this.step / 10 : this.step;
    const nearest = Math.round((wanted - origin) / step);
    let amount: number;
    if (this.strict) {
      const [first, last] = [
        Math.ceil((low - origin) / step - SLACK),
        Math.floor((high - origin) / step + SLACK),
      ];
      if (first > last) return range.written;
      amount = origin + step * Math.min(Math.max(nearest, first), last);
    } else {
      amount = wanted <= low ? low : wanted >= high ? high : Math.min(Math.max(nearest * step, low), high);
    }
    if (unit === NOTE) return spellNote(amount, range.written, range.taken);
    if (range.unit === 'dB' && unit === '' && amount > step * SLACK)
      return this.within(amountOf(amount, 'dB'), 'dB', 0);
    const magnitude = Math.max(0, -Math.floor(Math.log10(step) + SLACK));
    return this.within(amount, unit, decimalsFor(step, magnitude));
  }

  /** Rounding must not take the value past an end, or the compiler would stretch the slider. */
  private within(amount: number, unit: string, least: number): string {
    const { min, max, written } = this.range;
    const decimals = Math.min(decimalsFor(amount, least), Math.max(least, this.finest()));
    const rounded = Number(spellAmount(amount, decimals, '', ''));
    const value = valueOf(rounded, unit);
    const inward = value > max ? -1 : value < min ? 1 : 0;
    return spellAmount(rounded + inward * 10 ** -decimals, decimals, unit, written);
  }

  private finest(): number {
    return Math.max(0, -Math.floor(Math.log10(this.step))) + EXTRA_DIGITS;
  }
}

function unitOfTravel({ unit, value, min, max, step, stepUnit }: SliderRange): string {
  if (!isLogarithmic(unit)) return unit;
  if (value <= 0) return '';
  if (unit === 'dB') return step === undefined || stepUnit === 'dB' ? unit : '';
  const semitones = min > 0 ? amountOf(max, NOTE) - amountOf(min, NOTE) : Infinity;
  return semitones >= 2 - SLACK ? unit : 'Hz';
}

/** The fewest decimals, from `least`, that write an amount exactly, or nearly enough. */
function decimalsFor(amount: number, least: number): number {
  let decimals = least;
  const isExact = (scaled: number): boolean => Math.abs(scaled - Math.round(scaled)) < SLACK;
  while (decimals < least + EXTRA_DIGITS && !isExact(amount * 10 ** decimals)) decimals++;
  return decimals;
}
