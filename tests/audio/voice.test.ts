import { expect, test } from 'vitest';
import { createPacket, type Packet } from '../../src/audio/packet';
import { COUNT_MASK, type Report } from '../../src/audio/protocol';
import { Transport } from '../../src/audio/transport';
import { MAX_BACKLOG, Voice } from '../../src/audio/voice';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import type { Program } from '../../src/wasm/program';

const RATE = 48_000;

function playing(text: string, frame = 0) {
  const reports: Report[] = [];
  const voice = new Voice(RATE, (report) => reports.push(report));
  const page = new Transport(RATE, Date.now);
  page.obey({ kind: 'load', program: compilePatch(text), cue: 'now', version: 1 });
  const packet = createPacket(page.engine);
  while (packet.levelAfter < 1) page.fill(packet, 0);
  voice.obey({ kind: 'take', turn: 1, snapshot: page.copy(), start: 0, frame });
  const play = (received: number): Float32Array => {
    const left = new Float32Array(BLOCK);
    voice.play([], [left, new Float32Array(BLOCK), new Float32Array(BLOCK)], frame, received);
    frame += BLOCK;
    return left;
  };
  return { voice, reports, play };
}

test('blocks are stamped with their own frames while the worklet’s clock is left behind', () => {
  const { voice, reports } = playing('0.5', BLOCK);
  const output = [0, 1, 2].map(() => new Float32Array(BLOCK));
  const frames = [0, 0, 0, 3, 3, 9].flatMap((block) => {
    voice.play([], output, block * BLOCK, 0);
    return reports.splice(0).map((report) => (report as Packet).frame / BLOCK);
  });
  expect(frames).toEqual([1, 2, 3, 4, 9]);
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
  expect(packet).toMatchObject({ view: 'xy', screenNames: ['glow'], nonFinite: true });
  expect(packet.screenValues[0]).toBe(0.75);
  expect(packet.gain).toBeCloseTo(0.25, 2);
});

test('a program that cannot be loaded is reported once, and leaves silence', () => {
  const { voice, reports, play } = playing('(0.5, 0)');
  voice.obey({ kind: 'load', program: {} as Program, cue: 'now', version: 2 });
  expect(play(0)).toEqual(new Float32Array(BLOCK));
  expect(reports).toEqual([{ kind: 'failed' }]);
});
