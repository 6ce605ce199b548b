import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { type Adjustable, type Draggable, draggablesOf, titleOf } from '../../editor/controls/draggables';
import { filesWithControls } from '../../editor/controls/files';
import { Gesture } from '../../editor/controls/gesture';
import { paceOf } from '../../editor/controls/input';
import { rangeOf } from '../../editor/controls/range';
import { writeSlider } from '../../editor/controls/rewrite';
import { Scale } from '../../editor/controls/scale';
import type { Figure } from '../../playback/figure';

const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
};

/** The patch's sliders. As in the playground, each writes its value into the text. */
export function Sliders({ figure }: { figure: Figure }): VNode {
  const files = figure.patch.loaded.value ? filesWithControls(figure.patch) : [];
  return (
    <div class="embed-sliders">
      {files.flatMap((patch) =>
        draggablesOf(patch).map((draggable) => {
          const { file } = patch.loaded.value ?? {};
          // A kit may have many sliders that this patch does not reach.
          const range = (!file || draggable.controls.size > 0) && rangeOf(draggable, patch.doc.text.value);
          const key = `${draggable.key} ${file ?? ''}`;
          return range && <Slider key={key} patch={patch} draggable={draggable} scale={new Scale(range)} />;
        }),
      )}
    </div>
  );
}

function Slider({
  patch,
  draggable,
  scale,
}: {
  patch: Adjustable;
  draggable: Draggable;
  scale: Scale;
}): VNode {
  /** The scale when the drag began. One that follows its value would run away under the pointer. */
  const held = useSignal<Scale | undefined>(undefined);
  const travel = held.value ?? scale;
  const { value, written } = scale.range;
  const position = travel.positionOf(value);
  const name = titleOf(draggable);

  const write = (setting: string): void => {
    const gesture = Gesture.begin(patch);
    if (!gesture) return;
    const current = gesture.draggables.find(({ key }) => key === draggable.key);
    if (current) gesture.write(writeSlider(current, setting));
    gesture.end();
  };
  const slide = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    held.value = travel;
    write(travel.at(input.valueAsNumber));
  };
  // The browser's own step is a hundredth of the track, which would not leave a whole number.
  const press = (event: KeyboardEvent): void => {
    const steps = KEY_STEPS[event.key];
    if (steps === undefined || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    write(scale.after(steps * paceOf(event)));
  };

  return (
    <label title={draggable.lock} data-name={name}>
      <span>{name}</span>
      <input
        type="range"
        class="track"
        min={0}
        max={1}
        step="any"
        value={position}
        style={{ '--position': position }}
        disabled={draggable.lock !== undefined}
        aria-valuetext={written}
        onInput={slide}
        onChange={() => (held.value = undefined)}
        onKeyDown={press}
      />
      <span aria-hidden="true">{written}</span>
    </label>
  );
}
