import type { VNode } from 'preact';
import type { ScreenControls } from './controls';
import { Formula } from './formula';
import { KNOBS } from './sliders';
import type { Value } from './state';

interface Props {
  readonly controls: ScreenControls;
  readonly name: keyof typeof KNOBS;
}

/** A point has a slider for each axis. */
export function Slider({ controls, name }: Props): VNode {
  const { label } = KNOBS[name];
  const { value, expression } = controls.state(name);
  if (expression !== undefined) return <Formula controls={controls} name={name} label={label} />;
  if (typeof value !== 'object')
    return <Track controls={controls} name={name} label={label} axis={0} whole={(each) => each} />;
  return (
    <>
      <Track controls={controls} name={name} label={`${label} X`} axis={0} whole={(x) => [x, value[1]]} />
      <Track controls={controls} name={name} label={`${label} Y`} axis={1} whole={(y) => [value[0], y]} />
    </>
  );
}

function Track(props: Props & { label: string; axis: number; whole: (part: number) => Value }): VNode {
  const { controls, name, label, axis, whole } = props;
  const { show, stops: round } = KNOBS[name];
  const state = controls.state(name);
  const partOf = (of: Value | undefined): number => Number([of].flat()[axis] ?? round[0]);
  const [value, usual] = [partOf(state.value), partOf(state.usual)];
  const stops = [...new Set([...round, usual])].sort((first, second) => first - second);
  const distances = stops.map((stop) => Math.abs(stop - value));
  const index = distances.indexOf(Math.min(...distances));
  // The lit part of the track starts from 0 where that is in the middle.
  const ends = [index, stops[0]! < 0 ? stops.indexOf(0) : 0].map((end) => (100 * end) / (stops.length - 1));
  const release = (): void => controls.release();
  const changed = state.given && value !== usual;
  return (
    <div class="field track">
      <span aria-hidden="true">{label}</span>
      <input
        type="range"
        max={stops.length - 1}
        value={index}
        style={{ '--from': `${Math.min(...ends)}%`, '--to': `${Math.max(...ends)}%` }}
        aria-label={label}
        aria-valuetext={show(value)}
        onInput={({ currentTarget }) => controls.slide(name, whole(stops[currentTarget.valueAsNumber]!))}
        onPointerUp={release}
        onPointerCancel={release}
        onKeyUp={release}
        onBlur={release}
      />
      <button
        type="button"
        disabled={!changed}
        title={changed ? 'Reset' : undefined}
        aria-label={`Reset ${label} from ${show(value)}`}
        onClick={({ currentTarget }) => {
          // A disabled button would drop the focus.
          (currentTarget.previousElementSibling as HTMLElement).focus();
          if (typeof state.value === 'object') controls.set(name, whole(usual));
          else controls.reset([name]);
        }}
      >
        {show(value)}
      </button>
    </div>
  );
}
