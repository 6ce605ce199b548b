import { type ControlValue, findControl, numbersFor } from '../../engine/controls';
import { draggablesIn, literalIn } from './draggables';
import { Gesture, type Playable } from './gesture';
import { amountOf, isLogarithmic } from './literal';
import { writeHandle, writeSlider } from './rewrite';

/** How finely a script's numbers are written: in significant digits for a slider, and in units for a handle. */
const DIGITS = 10;
const GRAIN = 1e-4;

/** Does for a script what a drag does for a hand. While a hand is dragging, it does nothing. */
export function setControl(figure: Playable, name: string, value: ControlValue): void {
  const [text, loaded] = [figure.patch.text.peek(), figure.patch.loaded.peek()];
  const controls = loaded?.program.controls ?? [];
  const index = findControl(controls, name);
  const control = controls[index]!;
  const values = numbersFor(control, value).map((each) => Math.min(Math.max(each, control.min), control.max));
  const draggable = draggablesIn(text, loaded).find((each) => each.controls.has(index));
  if (!draggable || draggable.lock)
    throw new RangeError(`"${name}" cannot be set. ${draggable?.lock ?? ''}`.trim());

  const written = literalIn(draggable.call?.args.get('value'), new Set())?.unit ?? '';
  const unit = isLogarithmic(written) ? '' : written;
  const gesture = Gesture.begin(figure);
  gesture?.write(
    draggable.kind === 'handle'
      ? writeHandle(text, draggable, values, GRAIN)
      : writeSlider(text, draggable, `${Number(amountOf(values[0]!, unit).toPrecision(DIGITS))}${unit}`),
  );
  gesture?.end();
}
