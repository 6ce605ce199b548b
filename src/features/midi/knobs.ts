// Sliders that follow a MIDI controller. The tie is in the text, as `slider(0.5, 0, 1, cc: 21)`.
import type { Edit } from '../../document/edit';
import { type Adjustable, type Draggable, draggablesOf } from '../../editor/controls/draggables';
import { Gesture } from '../../editor/controls/gesture';
import { addArgument, Cuts } from '../../editor/controls/layout';
import { rangeOf } from '../../editor/controls/range';
import { writeSlider } from '../../editor/controls/rewrite';
import { Scale } from '../../editor/controls/scale';
import { outlineOf } from '../../syntax/outline';

/** Milliseconds of rest that end a turn of the knobs, which is one step to undo. */
const REST = 400;

export const controllerOf = ({ call }: Draggable): number | undefined =>
  call?.args.has('cc') ? Number(call.args.get('cc')!.text) : undefined;

/** Ties a slider to a controller or, with none, sets it free. */
export function tie(text: string, { call }: Draggable, controller: number | undefined): Edit[] {
  const { node, args } = call!;
  const written = args.get('cc');
  if (written && controller !== undefined) return [{ ...written, text: String(controller) }];
  const argument = node.args.find(({ label }) => label?.name === 'cc');
  if (!argument) return controller === undefined ? [] : addArgument(text, node, `cc: ${controller}`);
  // The label is there, and its number has not been typed yet.
  if (controller !== undefined) return [{ start: argument.end, end: argument.end, text: ` ${controller}` }];
  const cuts = new Cuts(text);
  cuts.argument(outlineOf(text), node, argument);
  return cuts.edits;
}

export class Knobs {
  private gesture: Gesture | undefined;
  /** Where each controller has been turned to in this gesture. */
  private readonly positions = new Map<number | undefined, number>();
  private rest: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly patch: Adjustable) {}

  /** `position` is from 0 to 1. While a pointer is dragging something, it does nothing. */
  turn(controller: number, position: number): void {
    if (!draggablesOf(this.patch).some((each) => controllerOf(each) === controller && !each.lock)) return;
    if (this.gesture?.signal.aborted !== false) {
      this.gesture = Gesture.begin(this.patch);
      this.positions.clear();
    }
    const { gesture, positions } = this;
    positions.set(controller, position);
    gesture?.write(
      gesture.draggables.flatMap((slider) => {
        const [place, range] = [positions.get(controllerOf(slider)), rangeOf(slider, gesture.before)];
        return place === undefined || !range || slider.lock
          ? []
          : writeSlider(slider, new Scale(range).at(place));
      }),
    );
    clearTimeout(this.rest);
    this.rest = setTimeout(() => gesture?.end(), REST);
  }
}
