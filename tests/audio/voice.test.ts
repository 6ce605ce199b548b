import { expect, test } from 'vitest';
import { createPacket, type Packet } from '../../src/audio/packet';
import { COUNT_MASK, type Report } from '../../src/audio/protocol';
import { Transport } from '../../src/audio/transport';
import { MAX_BACKLOG, Voice } from '../../src/audio/voice';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';

const RATE = 48_000;

function playing(text: string, frame = 9 * BLOCK) {
  const reports: Report[] = [];
  const voice = new Voice(
    RATE,
    (report) => reports.push(report),
    () => 0,
  );
  const page = new Transport(RATE, Date.now);
  page.obey({ kind: 'load', program: compilePatch(text), cue: 'now', version: 1 });
  const packet = createPacket(page.engine);
  while (packet.levelAfter < 1) page.fill(packet, 0);
  voice.obey({ kind: 'take', turn: 1, snapshot: page.copy(), start: 0, frame });
  // It takes the engine over in the blocks before its first.
  for (let block = 0; block < 9; block++) voice.play([], [], block * BLOCK, 0);
  const play = (received: number): Float32Array => {
    const left = new Float32Array(BLOCK);
    voice.play([], [left, new Float32Array(BLOCK), new Float32Array(BLOCK)], frame, received);
    frame += BLOCK;
    return left;
  };
  return { voice, reports, play };
}

test('blocks are stamped with their own frames while the worklet’s clock is left behind', () => {
  const { voice, reports } = playing('0.5', 11 * BLOCK);
  const output = [0, 1, 2].map(() => new Float32Array(BLOCK));
  const frames = [10, 10, 10, 13, 13, 19].flatMap((block) => {
    voice.play([], output, block * BLOCK, 0);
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
  const { voice, reports, play } = playing('(0.5, 0)');
  voice.obey({ kind: 'load', program: {} as never, cue: 'now', version: 2 });
  play(0);
  expect(play(0)).toEqual(new Float32Array(BLOCK));
  expect(reports.map(({ kind }) => kind)).toEqual(['packet', 'failed']);
});
