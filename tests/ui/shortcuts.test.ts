import { expect, test } from 'vitest';
import { shortcutFor } from '../../src/ui/shortcuts';

test.each([
  ['Ctrl+Enter', 'Ctrl', 'Enter', 'Enter', 'apply'],
  ['Cmd+Enter', 'Meta', 'Enter', 'Enter', 'apply'],
  ['Alt+Enter on the keypad', 'Alt', 'Enter', 'NumpadEnter', 'apply'],
  ['Ctrl+.', 'Ctrl', '.', 'Period', 'stop'],
  ['Cmd+.', 'Meta', '.', 'Period', 'stop'],
  ['Ctrl+. on AZERTY', 'Ctrl Shift', '.', 'Comma', 'stop'],
  ['Cmd+. on a French Mac', 'Meta Shift', ';', 'Comma', 'stop'],
  ['Ctrl+. on Dvorak', 'Ctrl', '.', 'KeyE', 'stop'],
  ['Ctrl+. on a Russian layout', 'Ctrl', 'ю', 'Period', 'stop'],
  ['Ctrl+Shift+H', 'Ctrl Shift', 'H', 'KeyH', 'toggle-code'],
  ['Enter', '', 'Enter', 'Enter', undefined],
  ['a full stop', '', '.', 'Period', undefined],
  ['a full stop on AZERTY', 'Shift', '.', 'Comma', undefined],
  ['insert line above', 'Ctrl Shift', 'Enter', 'Enter', undefined],
  ['replace all', 'Ctrl Alt', 'Enter', 'Enter', undefined],
  ['replace', 'Ctrl', 'h', 'KeyH', undefined],
  ['comment on AZERTY', 'Ctrl Shift', '/', 'Period', undefined],
  ['paste on Dvorak', 'Ctrl', 'v', 'Period', undefined],
  ['a character typed with AltGr', 'Ctrl Alt', '.', 'Period', undefined],
  ['≥ on macOS', 'Alt', '≥', 'Period', undefined],
])('%s', (_, held, key, code, expected) => {
  const [ctrlKey, metaKey, altKey, shiftKey] = ['Ctrl', 'Meta', 'Alt', 'Shift'].map((name) =>
    held.includes(name),
  );
  expect(shortcutFor({ key, code, ctrlKey, metaKey, altKey, shiftKey })).toBe(expected);
});
