// The worklet loads, takes over and starts a few steps at a time. The samples must be those of doing it at once.
import { afterEach, expect, test, vi } from 'vitest';
import { CommandReceiver, CommandSender } from '../../src/audio/posting';
import { compileDocument } from '../../src/build/compile';
import { Engine } from '../../src/engine/engine';
import { finish } from '../../src/engine/steps';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { wavOf } from '../play';
import { RATE, Rig, STATEFUL } from './rig';

afterEach(() => vi.unstubAllGlobals());

const echoes = (long: string, short: string, hertz = 110) =>
  `(delay(saw(${hertz}) * lfo(0.3), ${long}), delay(noise(), ${short})) * 0.4`;

function sounding(text: string, blocks = 200): Rig {
  const rig = new Rig(text);
  rig.run(20);
  rig.player.handOver(rig, rig.now);
  rig.run(blocks);
  return rig;
}

/** That the stream is what one engine makes, if it loads each text at once in the block where the worklet's took over. */
function expectAsAtOnce(rig: Rig, texts: string[]): void {
  const engine = new Engine({ sampleRate: RATE });
  let loaded = 0;
  const differing = rig.packets.findIndex(({ version, samples }) => {
    if (version > loaded) engine.load(compilePatch(texts[(loaded = version) - 1]));
    const { x, y } = engine.render(BLOCK);
    return x.some((value, i) => value !== samples.x[i] || y[i] !== samples.y[i]);
  });
  expect({ differing, loaded }).toEqual({ differing: -1, loaded: texts.length });
}

test.each([
  ['as long', echoes('5s', '3ms', 130)],
  ['shorter', echoes('4.5s', '1ms')],
  ['gone', 'circle(110)'],
])('delay lines that are copied while they play lose no sample: the new ones are %s', (_, edited) => {
  const texts = [echoes('5s', '3ms'), edited];
  const rig = sounding(texts[0], 2000);
  rig.load(edited);
  rig.run(2100);
  expectAsAtOnce(rig, texts);
});

test('a new delay line starts silent, in memory that has been used', () => {
  const texts = [echoes('1s', '1s'), echoes('1s', '1s', 120), 'circle(3)', echoes('1s', '0.5s')];
  const rig = sounding(texts[0], 500);
  for (const text of texts.slice(1)) {
    rig.load(text);
    rig.run(500);
  }
  expectAsAtOnce(rig, texts);
});

test('a long copy is spread over many blocks, and none of them is missed', () => {
  const rig = sounding(echoes('60s', '1s'));
  const [packets, played] = [rig.packets.length, rig.played.length];
  rig.load(echoes('60s', '1s', 120));
  rig.run(100);
  expect(rig.played.length - played).toBe(100 * BLOCK);
  // 11.7 MB, at half a megabyte a block.
  expect(rig.packets.findIndex(({ version }) => version === 2) - packets).toBeGreaterThan(22);
  expect(rig.packets.at(-1).version).toBe(2);
});

test('of edits that come faster than they load, some play meanwhile, and the last plays soon after', () => {
  const texts = Array.from({ length: 41 }, (_, i) => echoes('20s', '2ms', 110 + i));
  const rig = sounding(texts[0]);
  for (const text of texts.slice(1)) {
    rig.load(text);
    rig.run(3);
  }
  expect(new Set(rig.packets.map(({ version }) => version)).size).toBeGreaterThan(5);
  rig.run(40);
  expectAsAtOnce(rig, texts);
});

test('an edit that waits for its bar, and one that is overtaken as it loads, keep their delay lines up to date', () => {
  const texts = [110, 120, 130].map((hertz) => echoes('30s', '0.2s', hertz));
  const rig = sounding(texts[0]);
  rig.load(texts[1], 'bar');
  while (rig.packets.at(-1).position < 2 * RATE - 8 * BLOCK) rig.run(1);
  rig.load(texts[2]);
  rig.run(300);
  expect(rig.packets.some(({ version }) => version === 2)).toBe(true);
  expectAsAtOnce(rig, texts);
});

test('a control moves in the program that it was sent after, and a note does not wait for that to load', () => {
  const rig = sounding('(mouse.x, 0)');
  rig.load(`(mouse.x, slider(0, 0, 1)) + ${echoes('60s', '60s')} * 1e-9`);
  rig.player.order({ kind: 'move', version: 2, index: 0, values: [0.5] });
  rig.player.order({
    kind: 'levels',
    first: 0,
    values: Array(new Engine({ sampleRate: RATE }).levels.length).fill(0.25),
  });
  rig.run(30);
  expect(rig.packets.at(-1).version).toBe(1);
  expect(rig.stream('x').at(-1)).toBeGreaterThan(0.2);
  rig.run(100);
  expect(rig.stream('y').at(-1)).toBeCloseTo(0.5, 6);
});

test('a restart measures the figure over several blocks', () => {
  const { Instance, ...rest } = Object.getOwnPropertyDescriptors(WebAssembly);
  let renders = 0;
  function Counted(module, imports) {
    const { exports } = new Instance.value(module, imports);
    return { exports: { ...exports, render: () => (renders++, exports.render()) } };
  }
  vi.stubGlobal('WebAssembly', Object.create(null, { ...rest, Instance: { value: Counted } }));
  const rig = sounding(`(${STATEFUL}) * 20`);
  rig.player.order({ kind: 'restart' });
  const counts = Array.from({ length: 40 }, () => ((renders = 0), rig.run(1), renders));
  expect(Math.max(...counts)).toBeLessThanOrEqual(9);
  // The gain is right from the first sample.
  const { gain } = rig.packets.findLast(({ position }) => position === BLOCK);
  expect(gain).toBe(rig.packets[0].gain);
  expect(gain).toBeLessThan(0.3);
});

test('the worklet gives back the arrays that it has done with, and keeps all that it needs', async () => {
  const files = new Map([['a', wavOf(RATE, 12_345, () => 0.25)]]);
  const programs = [];
  for (const text of ['audio("a")', 'audio("a") * 2', '0.1', '0.2', '0.3', '0.4'])
    programs.push(await compileDocument(text, files));
  const rig = sounding('0');
  const isClipBack = () => rig.givenBack.some(({ byteLength }) => byteLength === 4 * 12_345);
  const seen = programs.map((program, i) => {
    rig.player.order({ kind: 'load', program, cue: 'now', version: i + 2 });
    rig.run(30);
    return [Number(rig.played.at(-1).toFixed(4)), isClipBack()];
  });
  expect(seen).toEqual([
    [0.25, false],
    [0.5, false],
    [0.1, false],
    [0.2, true],
    [0.3, true],
    [0.4, true],
  ]);
  const code = Buffer.from(programs[2].wasm);
  expect(rig.givenBack.some((buffer) => Buffer.from(buffer).includes(code))).toBe(true);

  rig.player.takeBack(rig.now);
  rig.run(60);
  expect(rig.stream('x').at(-1)).toBeCloseTo(0.4, 6);
});

test.each([
  ['passes compiled code', true],
  ['refuses to pass compiled code', false],
])('a program reaches the worklet in a browser that %s', (_, passes) => {
  const engine = new Engine({ sampleRate: RATE });
  const obey = (command) => finish(engine.loadInSteps(command.program, 'now'));
  const receiver = new CommandReceiver({ obey, programs: [], commands: [] }, { postMessage() {} });
  const messages = [];
  const sender = new CommandSender({
    postMessage(message, transfer) {
      if (!passes && 'modules' in message) throw new DOMException('', 'DataCloneError');
      messages.push(structuredClone(message, { transfer }));
    },
  });
  sender.send({ kind: 'load', program: compilePatch('0.25'), cue: 'now', version: 1 });
  const compiling = vi.spyOn(WebAssembly, 'Module');
  for (const message of messages) receiver.receive(message);
  expect(compiling).toHaveBeenCalledTimes(passes ? 0 : 1);
  compiling.mockRestore();
  expect(engine.render(1).x[0]).toBe(0.25);
});
