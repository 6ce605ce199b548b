// The panel's control for each kind of setting.
import type { VNode } from 'preact';
import { isSwitch, SCREEN_SETTINGS, type Setting, type SettingName } from '../../library/screen-settings';
import { type LinearRgb, type PhosphorName, tintOf } from '../../scope/tube/tints';
import type { ScreenControls } from './controls';
import { SCALES } from './sliders';
import type { SettingValue } from './state';

interface Props {
  readonly controls: ScreenControls;
  readonly name: SettingName;
}

/** Where a setting's name would not do. */
const LABELS: Partial<Record<SettingName, string>> = {
  z: 'Blanking (z)',
  timebase: 'Time/div',
  autogain: 'Automatic gain',
  swap: 'Swap X and Y',
};

const titled = (word: string): string => (word === 'xy' ? 'XY' : word[0]!.toUpperCase() + word.slice(1));
const labelOf = (name: SettingName): string => LABELS[name] ?? titled(name);

export function Field(props: Props): VNode {
  const { controls, name } = props;
  const setting: Setting = SCREEN_SETTINGS[name];
  if (controls.state(name).expression !== undefined) return <Formula {...props} />;
  if (name === 'phosphor') return <Phosphors {...props} />;
  if (!('words' in setting)) return isSwitch(setting) ? <Switch {...props} /> : <Slider {...props} />;
  const words = <Words {...props} words={setting.words} />;
  // The section's heading names it.
  if (setting.section === name) return words;
  return (
    <div class="field">
      <span aria-hidden="true">{labelOf(name)}</span>
      {words}
    </div>
  );
}

/** Stands in for the control of a setting that the patch works out, until the user gives that up. */
function Formula({ controls, name }: Props): VNode {
  const label = labelOf(name);
  const { value, expression } = controls.state(name);
  return (
    <div class="field formula">
      <span>{label}</span>
      <code title={expression}>{expression}</code>
      <button
        type="button"
        title="Use a fixed value instead"
        aria-label={`Replace ${label} with a fixed value`}
        onClick={({ currentTarget }) => {
          currentTarget.closest<HTMLElement>('.sheet-body')?.focus();
          controls.set(name, value);
        }}
      >
        Replace
      </button>
    </div>
  );
}

function Words({ controls, name, words }: Props & { words: readonly string[] }): VNode {
  const { value } = controls.state(name);
  return (
    <div class="chips" role="group" aria-label={labelOf(name)}>
      {words.map((word) => (
        <button
          type="button"
          aria-pressed={word === value}
          disabled={name === 'view' && controls.benchIsOut}
          onClick={() => controls.set(name, word)}
        >
          {titled(word)}
        </button>
      ))}
    </div>
  );
}

function Switch({ controls, name }: Props): VNode {
  const on = Number(controls.state(name).value) >= 0.5;
  return (
    <button
      type="button"
      class="toggle"
      role="switch"
      aria-checked={on}
      onClick={() => controls.set(name, on ? 0 : 1)}
    >
      <i />
      {labelOf(name)}
    </button>
  );
}

const PHOSPHORS: Readonly<Record<PhosphorName, string>> = {
  auto: 'Green, or the patch’s own colours',
  P31: 'Blue-green, as in most oscilloscopes',
  P1: 'Yellow-green',
  P3: 'Amber',
  P4: 'White',
  P11: 'Blue',
  P7: 'A blue flash with a long yellow tail',
  RGB: 'White, or the patch’s own colours',
};

const css = (colour: LinearRgb): string => `color(srgb-linear ${colour.join(' ')})`;

function Phosphors({ controls }: Props): VNode {
  const { value } = controls.state('phosphor');
  return (
    <div class="swatches" role="group" aria-label="Phosphor">
      {SCREEN_SETTINGS.phosphor.words.map((word) => {
        const { beam, tail = beam, fullColour } = tintOf(word);
        return (
          <button
            type="button"
            title={PHOSPHORS[word]}
            aria-pressed={word === value}
            style={{ '--beam': css(beam), '--tail': css(tail) }}
            onClick={() => controls.set('phosphor', word)}
          >
            <i class={fullColour && 'full-colour'} />
            {titled(word)}
          </button>
        );
      })}
    </div>
  );
}

/** A point has a slider for each axis. */
function Slider({ controls, name }: Props): VNode {
  const label = labelOf(name);
  const { value } = controls.state(name);
  if (typeof value !== 'object')
    return <Track controls={controls} name={name} label={label} axis={0} whole={(each) => each} />;
  return (
    <>
      <Track controls={controls} name={name} label={`${label} X`} axis={0} whole={(x) => [x, value[1]]} />
      <Track controls={controls} name={name} label={`${label} Y`} axis={1} whole={(y) => [value[0], y]} />
    </>
  );
}

function Track(props: Props & { label: string; axis: number; whole: (part: number) => SettingValue }): VNode {
  const { controls, name, label, axis, whole } = props;
  const { show, stops: round } = SCALES[name]!;
  const state = controls.state(name);
  const partOf = (of: SettingValue | undefined): number => Number([of].flat()[axis] ?? round[0]);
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
