import type { VNode } from 'preact';
import { SCREEN_SETTINGS } from '../../library/screen-settings';
import { type LinearRgb, type PhosphorName, tintOf } from '../../scope/tube/tints';
import './choices.css';
import type { ScreenControls } from './controls';
import { Formula } from './formula';

interface Props<Name> {
  readonly controls: ScreenControls;
  readonly name: Name;
  readonly label: string;
}

const titled = (word: string): string => (word === 'xy' ? 'XY' : word[0]!.toUpperCase() + word.slice(1));

export function Words(props: Props<'look' | 'view' | 'invert' | 'backdrop'>): VNode {
  const { controls, name, label } = props;
  const { value, expression } = controls.state(name);
  if (expression !== undefined) return <Formula {...props} />;
  return (
    <div class="chips" role="group" aria-label={label}>
      {SCREEN_SETTINGS[name].words.map((word) => (
        <button type="button" aria-pressed={word === value} onClick={() => controls.set(name, word)}>
          {titled(word)}
        </button>
      ))}
    </div>
  );
}

export function Switch(props: Props<'autogain' | 'swap' | 'freeze'>): VNode {
  const { controls, name, label } = props;
  const { value, expression } = controls.state(name);
  if (expression !== undefined) return <Formula {...props} />;
  const on = Number(value) >= 0.5;
  return (
    <button
      type="button"
      class="toggle"
      role="switch"
      aria-checked={on}
      onClick={() => controls.set(name, on ? 0 : 1)}
    >
      <i />
      {label}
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

export function Phosphors({ controls }: { controls: ScreenControls }): VNode {
  const { value, expression } = controls.state('phosphor');
  if (expression !== undefined) return <Formula controls={controls} name="phosphor" label="Phosphor" />;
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
