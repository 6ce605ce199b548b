import { expect, type Page } from '@playwright/test';
import { mean, test } from '../page/playground';

declare global {
  var midi: {
    asked: number;
    refusal: string;
    plug(name: string, state: string): void;
    send(name: string, bytes: number[]): void;
  };
}

/** Stands in for the browser's MIDI, which has no devices where tests run. */
function scriptMidi(): void {
  const access = { inputs: new Map(), onstatechange: undefined };
  globalThis.midi = {
    asked: 0,
    refusal: '',
    plug(name, state) {
      access.inputs.set(name, { name, state });
      access.onstatechange?.();
    },
    send: (name, bytes) =>
      access.inputs.get(name).onmidimessage({ data: Uint8Array.from(bytes), timeStamp: performance.now() }),
  };
  navigator.requestMIDIAccess = async () => {
    midi.asked++;
    if (midi.refusal) throw new DOMException('', midi.refusal);
    return access as never;
  };
}

const send = (page: Page, ...bytes: number[]) => page.evaluate((bytes) => midi.send('Piano', bytes), bytes);

test.use({ viewport: { width: 400, height: 860 } });
test.beforeEach(async ({ page, playground }) => {
  await page.addInitScript(scriptMidi);
  await playground.open();
});

test('notes, velocity, bend and controllers reach the sound, from a keyboard that comes and goes', async ({
  page,
  playground,
}) => {
  const status = page.getByRole('status', { name: 'MIDI', exact: true });
  const heard = (value: number) => playground.settles('played', mean, value, 4);
  await playground.play();
  await playground.write('midi((f, g) => f * g / 2000) + cc(7, 0, 0.1, start: 0)');
  await expect(status).toBeVisible();
  expect(await page.evaluate(() => midi.asked)).toBe(0);
  await page.evaluate(() => (midi.refusal = 'NotAllowedError'));
  await playground.button('Connect').click();
  await expect(status).toContainText('did not allow');
  await page.evaluate(() => (midi.refusal = 'InvalidStateError'));
  await playground.button('Connect').click();
  await expect(status).toContainText('could not open');
  await page.evaluate(() => (midi.refusal = ''));
  await playground.button('Connect').click();
  await expect(status).toContainText('No device');
  await page.evaluate(() => midi.plug('Piano', 'connected'));
  await expect(status).toContainText('Piano');

  await send(page, 0x90, 69, 127);
  await send(page, 0x93, 57, 64);
  await heard((440 + (220 * 64) / 127) / 2000);
  await send(page, 0x93, 57, 0);
  await send(page, 0xe0, 0, 0);
  await heard((440 * 2 ** (-2 / 12)) / 2000);
  await send(page, 0xb0, 7, 127);
  await page.evaluate(() => midi.plug('Piano', 'disconnected'));
  await heard(0.1);

  // The computer's keys play, but not from the editor.
  await page.getByRole('region', { name: 'Screen' }).click();
  await page.keyboard.press('x');
  await page.keyboard.down('h');
  await heard(0.1 + (440 * 0.8) / 2000);
  await page.keyboard.up('h');
  await playground.lines.first().click();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type(' // ');
  await page.keyboard.down('h');
  await heard(0.1);
});

test('a pedal is lifted by a reset, and by unplugging its device and no other', async ({
  page,
  playground,
}) => {
  const heard = (value: number) => playground.settles('played', mean, value, 4);
  const holdByPedal = async () => {
    await send(page, 0xb0, 64, 127);
    await send(page, 0x90, 69, 127);
    await send(page, 0x80, 69, 0);
  };
  await playground.play();
  await playground.write('midi((f, g) => f * g / 2000) + cc(64, 0, 0.1, start: 0)');
  await playground.button('Connect').click();
  await page.evaluate(() => ['Piano', 'Pads'].forEach((name) => midi.plug(name, 'connected')));
  await holdByPedal();
  await heard(0.1 + 440 / 2000);
  await send(page, 0xb0, 121, 0);
  await heard(0);

  await holdByPedal();
  await page.evaluate(() => midi.send('Pads', [0x99, 57, 127]));
  await heard(0.1 + 660 / 2000);
  await page.evaluate(() => midi.plug('Piano', 'disconnected'));
  await heard(220 / 2000);
});

test('a slider learns a knob, which then writes the text', async ({ page, playground }) => {
  await playground.write('k = slider(0.2, 0, 0.8)\nk // no cc: yet');
  const status = page.getByRole('status', { name: 'MIDI', exact: true });
  await page.evaluate(() => midi.plug('Piano', 'connected'));
  await playground.button('Sound').click();
  await page.getByRole('group', { name: 'k', exact: true }).getByRole('button', { name: 'Learn' }).click();
  await expect(page.getByRole('status', { name: 'MIDI devices' })).toHaveText('Piano');
  await playground.settles('drawn', mean, 0.2);
  await expect(status).toHaveCount(0);
  for (let command = 120; command < 128; command++) await send(page, 0xb0, command, 0);
  await send(page, 0xb0, 21, 5);
  await expect(status).toBeVisible();
  await expect(playground.lines.first()).toContainText('cc: 21');
  for (const value of [40, 90, 127]) await send(page, 0xb0, 21, value);
  await playground.settles('drawn', mean, 0.8);
  await expect(playground.lines.first()).toContainText('slider(0.800,');
  await playground.button('Forget cc 21').click();
  await expect(playground.lines.first()).not.toContainText('cc');
});
