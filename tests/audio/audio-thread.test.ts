import { expect, test } from 'vitest';
import { AudioThread, MAX_BACKLOG } from '../../src/audio/audio-thread';
import { createPacket, type Packet } from '../../src/audio/packet';
import { COUNT_MASK, OUTPUT, type Report } from '../../src/audio/protocol';
import { Transport } from '../../src/audio/transport';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { gap, joined } from '../play';

const RATE = 48_000;

function playing(text: string, frame = 9 * BLOCK) {
  const reports: Report[] = [];
  const thread = new AudioThread(
    RATE,
    (report) => reports.push(report),
    () => 0,
  );
  const page = new Transport(RATE, Date.now);
  page.apply({ kind: 'load', program: compilePatch(text), cue: 'now', version: 1 });
  const packet = createPacket(page.engine);
  while (packet.levelAfter < 1) page.fill(packet, 0);
  thread.apply({ kind: 'take', transferId: 1, snapshot: page.copy(), start: 0, frame });
  // It takes the engine over in the blocks before its first.
  for (let block = 0; block < 9; block++) thread.play([], [], block * BLOCK, 0);
  const play = (received: number): Float32Array => {
    const left = new Float32Array(BLOCK);
    thread.play([], [left, new Float32Array(BLOCK), new Float32Array(BLOCK)], frame, received);
    frame += BLOCK;
    return left;
  };
  return { thread, reports, play };
}

test('blocks are stamped with their own frames while the worklet’s clock is left behind', () => {
  const { thread, reports } = playing('0.5', 11 * BLOCK);
  const output = [0, 1, 2].map(() => new Float32Array(BLOCK));
  const frames = [10, 10, 10, 13, 13, 19].flatMap((block) => {
    thread.play([], output, block * BLOCK, 0);
    return reports.splice(0).map((report) => (report as Packet).frame / BLOCK);
  });
  expect(frames).toEqual([11, 12, 13, 14, 19]);
});

test('a stalled page gets a bounded backlog, and the sound does not wait for it', () => {
  const { reports, play } = playing('(0.5, 0)');
  const limit = (MAX_BACKLOG * RATE) / BLOCK;
  for (let block = 0; block < 3 * limit; block++) expect(play(0)[0]).toBe(0.5);
  expect(reports).toHaveLength(limit);

  play(limit);
  expect(reports).toHaveLength(limit + 1);
  expect(reports.at(-1)).toMatchObject({ start: 3 * limit * BLOCK });
});

test('one packet serves for every block, and none is held back when the count wraps', () => {
  const { reports, play } = playing('circle(440)');
  const blocks = COUNT_MASK + 1000;
  for (let block = 0; block < blocks; block++) play(Math.max(0, block - 40) & COUNT_MASK);
  expect(reports.length).toBe(blocks);
  expect(new Set(reports).size).toBe(1);
});

test('a packet carries the gain, the screen settings and the warning of its samples', () => {
  const { reports, play } = playing('screen(glow: 0.75)\n(4, sqrt(-1 - t))');
  for (let block = 0; block < 100; block++) play(0);
  const packet = reports.at(-1) as Packet;
  expect(packet).toMatchObject({ view: 'xy', lanes: { names: ['glow'] }, nonFinite: true });
  expect(packet.lanes.values[0]).toBe(0.75);
  expect(packet.gain).toBeCloseTo(0.25, 2);
});

test('a program that cannot be loaded is reported once, and leaves silence', () => {
  const { thread, reports, play } = playing('(0.5, 0)');
  thread.apply({ kind: 'load', program: {} as never, cue: 'now', version: 2 });
  play(0);
  expect(play(0)).toEqual(new Float32Array(BLOCK));
  expect(reports.map(({ kind }) => kind)).toEqual(['packet', 'failed']);
});

test.each([
  { name: 'a pause', command: { kind: 'pause' } },
  { name: 'a sound file', command: { kind: 'source', run: 1, from: 0, until: 0 } },
] as const)('what is heard has channels of its own, and fades with the beam for $name', ({ command }) => {
  const { thread, reports } = playing('(0.5, 0)\nhear((1, 0.25))');
  const nextBlock = (): Float32Array[] => {
    const output = Array.from({ length: OUTPUT.count }, () => new Float32Array(BLOCK));
    thread.play([], output, 9 * BLOCK, 0);
    return output;
  };
  // The sum is (1.5, 0.25), which is scaled to (1, 1/6).
  const levels = [0.5, 0, 1, 1, 0.25, 1 - 0.5, 1 / 6];
  expect(nextBlock().map(([first]) => first)).toEqual(levels.map((level) => expect.closeTo(level, 6)));
  expect(reports).toMatchObject([{ heard: true, samples: { left: new Float32Array(BLOCK).fill(1) } }]);

  thread.apply(command);
  const blocks = Array.from({ length: 10 }, nextBlock);
  const channel = (index: number) => joined(blocks.map((block) => block[index]!));
  const beam = channel(OUTPUT.beam);
  expect(beam.at(-1)).toBe(0);
  for (let index = OUTPUT.heard; index < OUTPUT.count; index++)
    expect(gap(channel(index), (i) => 2 * beam[i]! * levels[index]!)).toBeLessThan(1e-6);
});
