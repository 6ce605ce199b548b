import { expect, test } from 'vitest';
import { createPacket, type Packet } from '../../../src/audio/packet';
import { Engine } from '../../../src/engine/engine';
import { inBlobs } from '../../../src/export/draft-file';
import { RecordingSource } from '../../../src/export/recording';
import { Passages } from '../../../src/features/export/passages';
import { gap } from '../../play';

/** One packet is used for all, as the worklet does. Its x counts samples, and its one setting counts blocks. */
function record(blocks: (Partial<Packet> & { start: number })[]) {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const passages = new Passages((bytes) => parts.push(bytes));
  const packet = createPacket(new Engine({ sampleRate: 48_000 }));
  const lanes = { names: ['glow'], values: new Float32Array(1) };
  for (const block of blocks) {
    Object.assign(packet, { levelBefore: 1, levelAfter: 1, coloured: false, lanes }, block);
    packet.samples.x.forEach((_, i, x) => (x[i] = block.start + i));
    packet.samples.brightness.fill(1);
    packet.samples.g.fill(0.5);
    lanes.values[0] = block.start / 128;
    passages.hear(packet);
  }
  passages.flush();
  const source = new RecordingSource({
    passages: new Blob(parts),
    rate: 48_000,
    frames: passages.frames,
  });
  return { source, lost: passages.lost };
}

test('a recording gives back each sample with its settings, across passages', async () => {
  const { source } = record(
    Array.from({ length: 300 }, (_, i) => ({
      start: 128 * i,
      ...(i >= 200 && { coloured: true, view: 'time' }),
    })),
  );
  const read = await source.play(100);
  const early = await read(20_000);
  expect(gap(early.samples.x, (i) => 100 + i)).toBe(0);
  expect([early.view, early.lanes.names, [...early.lanes.values], early.samples.g]).toEqual([
    'xy',
    ['glow'],
    [157],
    undefined,
  ]);
  const late = await read(20_000);
  expect(gap(late.samples.x, (i) => (20_100 + i < 38_400 ? 20_100 + i : 0))).toBe(0);
  expect([late.view, late.samples.g![6000], late.samples.brightness.at(-1)]).toEqual(['time', 0.5, 0]);
});

test('packets that never came leave silence, so that what follows keeps its time', async () => {
  const { source, lost } = record([{ start: 0 }, { start: 384 }]);
  const { x } = (await (await source.play(0))(512)).samples;
  expect([lost, gap(x, (i) => (i < 128 || i >= 384 ? i : 0))]).toEqual([256, 0]);
});

test('a pause fades out, as it was heard', async () => {
  const { x } = (await (await record([{ start: 1000, levelAfter: 0 }]).source.play(0))(128)).samples;
  expect([x[63], x[127]]).toEqual([1063 / 2, 0]);
});

test('with no file system, a draft can still be written out of order', async () => {
  const draft = inBlobs();
  for (const [text, at] of [['abc'], ['def'], ['XY', 2], ['z', 7], ['!']] as [string, number?][])
    await draft.write(new TextEncoder().encode(text), at);
  expect(await (await draft.finish()).text()).toBe('abXYef\0z!');
});
