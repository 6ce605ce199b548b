import { expect, test } from 'vitest';
import { InputMonitor, takeInput } from '../../src/audio/audio-thread';
import { createPacket } from '../../src/audio/packet';
import { Engine } from '../../src/engine/engine';
import { BLOCK } from '../../src/wasm/layout';

const steady = (...levels: number[]): Float32Array[] =>
  levels.map((level) => new Float32Array(BLOCK).fill(level));

test.each([
  ['stereo stays apart', [0.5, 0.25], [0.5, 0.25]],
  ['mono goes to both sides', [0.5], [0.5, 0.5]],
  ['further channels are left out, not mixed in', [0.5, 0.25, 1, 1], [0.5, 0.25]],
  ['no input is silence, not the last block', [], [0, 0]],
])('%s', (_, channels, sides) => {
  const { microphone } = new Engine({ sampleRate: 48_000 });
  takeInput(steady(1, 1), microphone);
  takeInput(steady(...channels), microphone);
  expect(microphone).toEqual(steady(...sides));
});

test('an input is shown against time until its channels differ, and as XY from then on', () => {
  const engine = new Engine({ sampleRate: 48_000 });
  const packet = createPacket(engine);
  const monitor = new InputMonitor();
  const views = [steady(0.5, 0.5), steady(0.5, 0.25), steady(0, 0)].map((input) => {
    takeInput(input, engine.microphone);
    monitor.show(engine.microphone, packet);
    expect([packet.samples.x, packet.samples.y]).toEqual(input);
    return packet.view;
  });
  expect(views).toEqual(['time', 'xy', 'xy']);
});
