import { definedNames } from './calls';
import { type Draggable, literalIn } from './draggables';
import { isLogarithmic, NOTE } from './literal';

/** What a slider's call says. The numbers are in hertz, seconds or radians. */
export interface SliderRange {
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly step: number | undefined;
  readonly stepUnit: string | undefined;
  /** Where the steps count from. */
  readonly origin: number;
  /** The unit that the value is to be written in, and its present text. */
  readonly unit: string;
  readonly written: string;
  /** The names that the patch defines. */
  readonly taken: ReadonlySet<string>;
}

/** None for a slider whose ends are not known yet. */
export function rangeOf({ call, controls, values }: Draggable, text: string): SliderRange | undefined {
  if (call?.kind !== 'slider') return undefined;
  const taken = definedNames(text);
  const [given, low, high, stride] = ['value', 'min', 'max', 'step'].map((parameter) =>
    literalIn(call.args.get(parameter), taken),
  );
  const compiled = [...controls.values()];
  // A call that is used many times keeps within all of its ranges.
  let min = compiled.reduce((most, control) => Math.max(most, control.min), -Infinity);
  let max = compiled.reduce((least, control) => Math.min(least, control.max), Infinity);
  if ((low?.value ?? min) < (high?.value ?? max)) [min, max] = [low?.value ?? min, high?.value ?? max];
  if (!Number.isFinite(max - min)) return undefined;

  const value = values[0]!;
  const written = call.args.get('value')?.text ?? '';
  // An expression has no unit of its own, and a bare 0 suits any.
  const borrowed = [high, low].find((end) => end?.unit && (!given || !isLogarithmic(end.unit)))?.unit;
  const fallback = /\b(pi|tau)\b|π/.test(written) ? 'pi' : '';
  const unit = given && (given.unit || given.value !== 0) ? given.unit : (borrowed ?? fallback);
  const step = stride && stride.value > 0 ? stride.value : compiled[0]?.step;
  return {
    value,
    min: Math.min(min, value),
    max: Math.max(max, value),
    step,
    stepUnit: stride?.unit,
    origin: call.args.has('min') ? min : 0,
    // Notes are not evenly spaced, so they cannot keep to a step.
    unit: unit === NOTE && step !== undefined ? 'Hz' : unit,
    written,
    taken,
  };
}
