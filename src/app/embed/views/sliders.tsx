import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { type Dial, dialsOf } from '../../../editor/manipulation/dials';
import { Gesture } from '../../../editor/manipulation/gesture';
import { paceOf } from '../../../editor/manipulation/input';
import { rangeOf } from '../../../editor/manipulation/range';
import { writeSlider } from '../../../editor/manipulation/rewrite';
import { Scale } from '../../../editor/manipulation/scale';
import type { Figure } from '../figure';

const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
};

/** The patch's sliders. As in the playground, each writes its value into the text. */
export function Sliders({ figure }: { figure: Figure }): VNode {
  const [text, loaded] = [figure.patch.text.value, figure.patch.loaded.value];
  const dials = loaded ? dialsOf(text, loaded) : [];
  return (
    <div class="embed-sliders">
      {dials.map((dial) => {
        const range = rangeOf(dial, text);
        return range && <Slider key={dial.key} figure={figure} dial={dial} scale={new Scale(range)} />;
      })}
    </div>
  );
}

function Slider({ figure, dial, scale }: { figure: Figure; dial: Dial; scale: Scale }): VNode {
  /** The scale when the drag began. One that follows its value would run away under the pointer. */
  const held = useSignal<Scale | undefined>(undefined);
  const travel = held.value ?? scale;
  const { value, written } = scale.range;
  const position = travel.positionOf(value);
  const name = dial.call?.owner === undefined ? `Slider ${dial.name}` : dial.name;

  const write = (setting: string): void => {
    const gesture = Gesture.begin(figure);
    if (!gesture) return;
    const current = dialsOf(gesture.before, figure.patch.loaded.peek()).find(({ key }) => key === dial.key);
    if (current) gesture.write(writeSlider(gesture.before, current, setting));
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
    <label title={dial.lock} data-name={name}>
      <span>{name}</span>
      <input
        type="range"
        class="track"
        min={0}
        max={1}
        step="any"
        value={position}
        style={{ '--position': position }}
        disabled={dial.lock !== undefined}
        aria-valuetext={written}
        onInput={slide}
        onChange={() => (held.value = undefined)}
        onKeyDown={press}
      />
      <span aria-hidden="true">{written}</span>
    </label>
  );
}
