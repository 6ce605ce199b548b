// Sliders that follow a MIDI controller. The tie is in the text, as `slider(0.5, 0, 1, cc: 21)`.
import { applyEdits } from '../../document/edit';
import { type Draggable, draggablesIn } from '../../editor/controls/draggables';
import { Gesture, type Playable } from '../../editor/controls/gesture';
import { rangeOf } from '../../editor/controls/range';
import { writeSlider } from '../../editor/controls/rewrite';
import { Scale } from '../../editor/controls/scale';

/** Milliseconds of rest that end a turn of the knobs, which is one step to undo. */
const REST = 400;

export const controllerOf = ({ call }: Draggable): number | undefined =>
  call?.args.has('cc') ? Number(call.args.get('cc')!.text) : undefined;

/** The text with a slider tied to a controller, or with none, set free. */
export function tie(text: string, { call }: Draggable, controller: number | undefined): string {
  const args = [...call!.args.values()].sort((first, second) => first.start - second.start);
  const written = call!.args.get('cc');
  if (!written) {
    // A value that is piped in lies before the call, and may be its only argument.
    const inside = args.filter(({ start }) => start > call!.end).at(-1);
    const end = inside?.end ?? text.indexOf('(', call!.end) + 1;
    return controller === undefined
      ? text
      : applyEdits(text, [{ start: end, end, text: `${inside ? ', ' : ''}cc: ${controller}` }]);
  }
  if (controller !== undefined) return applyEdits(text, [{ ...written, text: String(controller) }]);
  const [label] = /,?\s*cc\s*:\s*$/.exec(text.slice(0, written.start)) ?? [''];
  const [after = ''] = label.startsWith(',') ? [] : (/^\s*,\s*/.exec(text.slice(written.end)) ?? []);
  return applyEdits(text, [
    { start: written.start - label.length, end: written.end + after.length, text: '' },
  ]);
}

export class Knobs {
  private gesture: Gesture | undefined;
  private rest: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly instrument: Playable) {}

  /** `position` is from 0 to 1. While a pointer is dragging something, it does nothing. */
  turn(controller: number, position: number): void {
    const { text, loaded } = this.instrument.patch;
    const tied = draggablesIn(text.peek(), loaded.peek()).filter(
      (draggable) => controllerOf(draggable) === controller && !draggable.lock,
    );
    if (tied.length === 0) return;
    if (this.gesture?.signal.aborted !== false) this.gesture = Gesture.begin(this.instrument);
    const { gesture } = this;
    // From the last to the first, so that each one's place in the text still holds.
    gesture?.write(
      tied.reduceRight((written, draggable) => {
        const range = rangeOf(draggable, text.peek());
        return range ? writeSlider(written, draggable, new Scale(range).at(position)) : written;
      }, text.peek()),
    );
    clearTimeout(this.rest);
    this.rest = setTimeout(() => gesture?.end(), REST);
  }
}
