import { expect, test } from 'vitest';
import type { Packet } from '../../src/audio/packet';
import { Player } from '../../src/audio/player';
import { fallbackFrom, RATES } from '../../src/audio/rates';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';

test('every rate falls back by steps to 48 kHz, and no further', () => {
  expect(RATES.map(fallbackFrom)).toEqual([48_000, undefined, 48_000, 96_000]);
});

function playing(text: string) {
  const packets: Packet[] = [];
  const player = new Player(
    48_000,
    (packet) => packets.push(packet),
    () => 0,
  );
  player.send({ kind: 'load', program: compilePatch(text), cue: 'now', version: 1 });
  player.advance(0);
  player.advance(200);
  return { player, packets };
}

test.each([44_100, 192_000])(
  'at %i Hz the clock, the phase and the stream go on from where they were',
  (rate) => {
    const { player, packets } = playing('(t, sine(440))');
    const before = packets.length;
    player.retune(rate);
    expect(player.advance(300) - before * BLOCK).toBe(rate / 10);

    expect(packets.map(({ start }) => start)).toEqual(packets.map((_, i) => i * BLOCK));
    const { samples, sampleRate, version } = packets[before]!;
    expect([sampleRate, version]).toEqual([rate, 1]);
    samples.x.forEach((x, n) => {
      const seconds = 0.2 + n / rate;
      expect(x).toBeCloseTo(seconds, 6);
      expect(samples.y[n]).toBeCloseTo(Math.sin(2 * Math.PI * 440 * seconds), 4);
    });
  },
);

test('a pause outlasts a change of rate', () => {
  const { player, packets } = playing('(t, 0)');
  player.send({ kind: 'pause' });
  player.advance(300);
  const { length } = packets;
  player.retune(96_000);
  player.advance(400);
  expect(packets).toHaveLength(length);
  player.send({ kind: 'run' });
  player.advance(500);
  expect(packets[length]!.samples.x[0]).toBeCloseTo(packets[length - 1]!.position / 48_000, 6);
});
