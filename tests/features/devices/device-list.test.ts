import { expect, test } from 'vitest';
import { mayHaveChanged } from '../../../src/features/devices/device-list';

const list = (...names: string[]): MediaDeviceInfo[] =>
  names.map((name) => ({ deviceId: name.split(':')[0], label: name }) as MediaDeviceInfo);

test.each([
  ['a chosen device goes', 'card', list('card', 'desk'), list('desk'), true],
  ['another than the chosen one goes', 'card', list('card', 'desk'), list('card'), false],
  ['an output comes, and may be the new default', '', list('default'), list('default', 'desk'), true],
  ['the default is given another name', '', list('default:card'), list('default:desk'), true],
  ['only a camera comes', '', list('default', 'desk'), list('default', 'desk'), false],
  ['the browser names nothing', '', list(), list(), true],
])('%s', (_, sink, before, after, changed) => {
  expect(mayHaveChanged(sink, before, after)).toBe(changed);
});
