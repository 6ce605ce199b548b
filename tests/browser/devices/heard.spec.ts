import { expect, type Page } from '@playwright/test';
import { mean, peak, type Playground } from '../page/playground';
import { deviceStatus, test } from './fake-devices';

declare global {
  /** The node that feeds the latest context's destination. */
  var lastNode: AudioNode;
}

const sign = (page: Page) => page.getByText('Sound not drawn');

/** Fakes a sound card with so many channels, and notes what is connected to it. */
function pretendChannels(count: number): void {
  Object.defineProperties(AudioDestinationNode.prototype, {
    maxChannelCount: { value: count },
    channelCount: { value: 2, writable: true },
  });
  AudioNode.prototype.connect = new Proxy(AudioNode.prototype.connect, {
    apply(connect, node: AudioNode, to: unknown[]) {
      if (to[0] instanceof AudioDestinationNode) globalThis.lastNode = node;
      return Reflect.apply(connect, node, to) as AudioNode;
    },
  });
}

/** The latest sample of each of the device's channels. */
async function channelsAtDevice(count: number): Promise<number[]> {
  const { context } = lastNode;
  const splitter = lastNode.connect(new ChannelSplitterNode(context, { numberOfOutputs: count }));
  const analysers = Array.from({ length: count }, (_, i) =>
    splitter.connect(new AnalyserNode(context, { fftSize: 32 }), i),
  );
  for (const until = context.currentTime + 0.05; context.currentTime < until;)
    await new Promise((wake) => setTimeout(wake, 20));
  const samples = new Float32Array(32);
  return analysers.map((analyser) => (analyser.getFloatTimeDomainData(samples), samples.at(-1)!));
}

async function goDirect(playground: Playground): Promise<void> {
  for (const name of ['Sound', 'Direct mode', 'Turn it on']) await playground.button(name).click();
  await expect(playground.button('Mute')).toBeVisible();
}

test('hear reaches the speakers and not the screen, oversampled too, and has a sign while it is there', async ({
  page,
  playground,
}) => {
  const volume = 10 ** (-18 / 20);
  await playground.open();
  await playground.write('x = sine(1000) / 4\nhear(sine(1000) / 2)');
  await playground.play();
  await expect(sign(page)).toBeVisible();
  await playground.settles('speakers', peak, 0.75 * volume);
  await playground.settles('drawn', peak, 0.25);

  // The sum would reach 1.5.
  await playground.write('beam(oversample: 4)\nx = sine(1000) * samplerate / 384kHz\nhear(sine(1000))');
  await playground.settles('drawn', peak, 0.5);
  await playground.settles('speakers', peak, volume);

  await playground.write('x = sine(1000) / 4');
  await expect(sign(page)).toBeHidden();
  await playground.settles('speakers', peak, 0.25 * volume);
});

for (const { sent, note } of [
  { sent: [0.125, 0.25], note: 'is not played: this device has no spare channel' },
  { sent: [0.125, 0.25, 1, 0.625], note: 'is on channel 4, in mono' },
  { sent: [0.125, 0.25, 1, 0.5, 0.75, 0], note: 'is on channels 4 and 5' },
]) {
  test(`in direct mode with ${sent.length} channels, hear ${note}`, async ({ page, playground }) => {
    await page.addInitScript(pretendChannels, sent.length);
    await playground.open();
    await playground.write('(0.125, 0.25)\nhear((0.5, 0.75))');
    await goDirect(playground);
    await expect(deviceStatus(page)).toContainText(note);
    await playground.settles('speakers', mean, 0.125, 9);
    await expect.poll(() => page.evaluate(channelsAtDevice, sent.length)).toEqual(sent);
  });
}
