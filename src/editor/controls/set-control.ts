import { type ControlValue, findControl, numbersFor } from '../../engine/controls';
import { draggablesOf, literalIn } from './draggables';
import { fileOf, type WithFiles } from './files';
import { Gesture } from './gesture';
import { amountOf, isLogarithmic } from './literal';
import { writeHandle, writeSlider } from './rewrite';

/** How finely a script's numbers are written: in significant digits for a slider, and in units for a handle. */
const DIGITS = 10;
const GRAIN = 1e-4;

/** Does for a script what a drag does for a person. While something is being dragged, it does nothing. */
export function setControl(whole: WithFiles, name: string, value: ControlValue): void {
  const controls = whole.loaded.peek()?.program.controls ?? [];
  const index = findControl(controls, name);
  const control = controls[index]!;
  const patch = fileOf(whole, control.file);
  const values = numbersFor(control, value).map((each) => Math.min(Math.max(each, control.min), control.max));
  const draggable = draggablesOf(patch).find((each) => each.controls.has(index));
  if (!draggable || draggable.lock)
    throw new RangeError(`"${name}" cannot be set. ${draggable?.lock ?? ''}`.trim());

  const written = literalIn(draggable.call?.args.get('value'), new Set())?.unit ?? '';
  const unit = isLogarithmic(written) ? '' : written;
  const gesture = Gesture.begin(patch);
  gesture?.write(
    draggable.kind === 'handle'
      ? writeHandle(patch.doc.text.peek(), draggable, values, GRAIN)
      : writeSlider(draggable, `${Number(amountOf(values[0]!, unit).toPrecision(DIGITS))}${unit}`),
  );
  gesture?.end();
}
