import { expect, test } from 'vitest';
import { createPacket, type Packet } from '../../src/audio/packet';
import { Engine } from '../../src/engine/engine';
import { type Recording, RecordingSource, SegmentWriter } from '../../src/export/recording';
import { inBlobs } from '../../src/export/temp-files';
import { gap } from '../play';

/** One packet is used for all, as the worklet does. Its x counts samples, and its one setting counts blocks. */
function record(blocks: (Partial<Packet> & { start: number })[], assets: Recording['assets'] = []) {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const segments = new SegmentWriter((bytes) => parts.push(bytes));
  const packet = createPacket(new Engine({ sampleRate: 48_000 }));
  const lanes = { names: ['glow'], values: new Float32Array(1) };
  for (const block of blocks) {
    Object.assign(packet, { levelBefore: 1, levelAfter: 1, coloured: false, lanes }, block);
    packet.samples.x.forEach((_, i, x) => (x[i] = block.start + i));
    packet.samples.brightness.fill(1);
    packet.samples.g.fill(0.5);
    packet.samples.left.fill(0.75);
    packet.samples.heardRight.fill(0.25);
    lanes.values[0] = block.start / 128;
    segments.write(packet);
  }
  segments.flush();
  const source = new RecordingSource({
    segments: new Blob(parts),
    assets,
    rate: 48_000,
    frames: segments.frames,
  });
  return { source, lost: segments.lost };
}

test('a recording gives back each sample with its settings, across segments', async () => {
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

test('with no file system, a tempFile can still be written out of order', async () => {
  const tempFile = inBlobs();
  for (const [text, at] of [['abc'], ['def'], ['XY', 2], ['z', 7], ['!']] as [string, number?][])
    await tempFile.write(new TextEncoder().encode(text), at);
  expect(await (await tempFile.finish()).text()).toBe('abXYef\0z!');
});

test('each part of a recording has the assets that it was played with', async () => {
  const [first, second] = [{ voxels: Uint32Array.of(1, 2) }, { voxels: null }];
  const { source } = record(
    [{ start: 0 }, { start: 128 }],
    [
      [0, first],
      [128, second],
    ],
  );
  const read = await source.play(100);
  expect([(await read(28)).assets, (await read(1)).assets]).toEqual([first, second]);
});

test('a recording keeps what is heard, and before that the speakers have the beam', async () => {
  const { source } = record([{ start: 0 }, { start: 128, heard: true }]);
  const { left, heardRight, r } = (await (await source.play(0))(256)).samples;
  expect(gap(left!, (i) => (i < 128 ? i : 0.75))).toBe(0);
  expect([gap(heardRight!, (i) => (i < 128 ? 0 : 0.25)), r]).toEqual([0, undefined]);
  expect(source.notes('mix').map(({ kind }) => kind)).toEqual(['mixed']);
});
