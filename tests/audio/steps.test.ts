// The worklet loads, takes over and starts a few steps at a time. The samples must be those of doing it at once.
import { afterEach, expect, test, vi } from 'vitest';
import { CommandReceiver, CommandSender } from '../../src/audio/posting';
import { compileDocument } from '../../src/build/compile';
import { Engine } from '../../src/engine/engine';
import { finish } from '../../src/engine/steps';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { wavOf } from '../play';
import { RATE, Simulation, STATEFUL } from './simulation';

afterEach(() => vi.unstubAllGlobals());

const echoes = (long: string, short: string, hertz = 110) =>
  `(delay(saw(${hertz}) * lfo(0.3), ${long}), delay(noise(), ${short})) * 0.4`;

function sounding(text: string, blocks = 200): Simulation {
  const simulation = new Simulation(text);
  simulation.run(20);
  simulation.player.handOver(simulation, simulation.now);
  simulation.run(blocks);
  return simulation;
}

/** That the stream is what one engine makes, if it loads each text at once in the block where the worklet's took over. */
function expectAsAtOnce(simulation: Simulation, texts: string[]): void {
  const engine = new Engine({ sampleRate: RATE });
  let loaded = 0;
  const differing = simulation.packets.findIndex(({ version, samples }) => {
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
  const simulation = sounding(texts[0], 2000);
  simulation.load(edited);
  simulation.run(2100);
  expectAsAtOnce(simulation, texts);
});

test('a new delay line starts silent, in memory that has been used', () => {
  const texts = [echoes('1s', '1s'), echoes('1s', '1s', 120), 'circle(3)', echoes('1s', '0.5s')];
  const simulation = sounding(texts[0], 500);
  for (const text of texts.slice(1)) {
    simulation.load(text);
    simulation.run(500);
  }
  expectAsAtOnce(simulation, texts);
});

test('a long copy is spread over many blocks, and none of them is missed', () => {
  const simulation = sounding(echoes('60s', '1s'));
  const [packets, played] = [simulation.packets.length, simulation.played.length];
  simulation.load(echoes('60s', '1s', 120));
  simulation.run(100);
  expect(simulation.played.length - played).toBe(100 * BLOCK);
  // 11.7 MB, at half a megabyte a block.
  expect(simulation.packets.findIndex(({ version }) => version === 2) - packets).toBeGreaterThan(22);
  expect(simulation.packets.at(-1).version).toBe(2);
});

test('of edits that come faster than they load, some play meanwhile, and the last plays soon after', () => {
  const texts = Array.from({ length: 41 }, (_, i) => echoes('20s', '2ms', 110 + i));
  const simulation = sounding(texts[0]);
  for (const text of texts.slice(1)) {
    simulation.load(text);
    simulation.run(3);
  }
  expect(new Set(simulation.packets.map(({ version }) => version)).size).toBeGreaterThan(5);
  simulation.run(40);
  expectAsAtOnce(simulation, texts);
});

test('an edit that waits for its bar, and one that is overtaken as it loads, keep their delay lines up to date', () => {
  const texts = [110, 120, 130].map((hertz) => echoes('30s', '0.2s', hertz));
  const simulation = sounding(texts[0]);
  simulation.load(texts[1], 'bar');
  while (simulation.packets.at(-1).position < 2 * RATE - 8 * BLOCK) simulation.run(1);
  simulation.load(texts[2]);
  simulation.run(300);
  expect(simulation.packets.some(({ version }) => version === 2)).toBe(true);
  expectAsAtOnce(simulation, texts);
});

test('a control moves in the program that it was sent after, and a note does not wait for that to load', () => {
  const simulation = sounding('(mouse.x, 0)');
  simulation.load(`(mouse.x, slider(0, 0, 1)) + ${echoes('60s', '60s')} * 1e-9`);
  simulation.player.send({ kind: 'move', version: 2, index: 0, values: [0.5] });
  simulation.input({ kind: 'pointer', x: 0.25, y: 0 });
  simulation.run(30);
  expect(simulation.packets.at(-1).version).toBe(1);
  expect(simulation.stream('x').at(-1)).toBeGreaterThan(0.2);
  simulation.run(100);
  expect(simulation.stream('y').at(-1)).toBeCloseTo(0.5, 6);
});

test('a restart measures the figure over several blocks', () => {
  const { Instance, ...rest } = Object.getOwnPropertyDescriptors(WebAssembly);
  let renders = 0;
  function Counted(module, imports) {
    const { exports } = new Instance.value(module, imports);
    return { exports: { ...exports, render: () => (renders++, exports.render()) } };
  }
  vi.stubGlobal('WebAssembly', Object.create(null, { ...rest, Instance: { value: Counted } }));
  const simulation = sounding(`(${STATEFUL}) * 20`);
  simulation.player.send({ kind: 'restart' });
  const counts = Array.from({ length: 40 }, () => ((renders = 0), simulation.run(1), renders));
  expect(Math.max(...counts)).toBeLessThanOrEqual(9);
  // The gain is right from the first sample.
  const { gain } = simulation.packets.findLast(({ position }) => position === BLOCK);
  expect(gain).toBe(simulation.packets[0].gain);
  expect(gain).toBeLessThan(0.3);
});

test('the worklet gives back the arrays that it has done with, and keeps all that it needs', async () => {
  const files = new Map([['a', wavOf(RATE, 12_345, () => 0.25)]]);
  const programs = [];
  for (const text of ['audio("a")', 'audio("a") * 2', '0.1', '0.2', '0.3', '0.4'])
    programs.push(await compileDocument(text, files));
  const simulation = sounding('0');
  const isClipBack = () => simulation.givenBack.some(({ byteLength }) => byteLength === 4 * 12_345);
  const seen = programs.map((program, i) => {
    simulation.player.send({ kind: 'load', program, cue: 'now', version: i + 2 });
    simulation.run(30);
    return [Number(simulation.played.at(-1).toFixed(4)), isClipBack()];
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
  expect(simulation.givenBack.some((buffer) => Buffer.from(buffer).includes(code))).toBe(true);

  simulation.player.takeBack(simulation.now);
  simulation.run(60);
  expect(simulation.stream('x').at(-1)).toBeCloseTo(0.4, 6);
});

test.each([
  ['passes compiled code', true],
  ['refuses to pass compiled code', false],
])('a program reaches the worklet in a browser that %s', (_, passes) => {
  const engine = new Engine({ sampleRate: RATE });
  const apply = (command) => finish(engine.loadInSteps(command.program, 'now'));
  const receiver = new CommandReceiver({ apply, programs: [], commands: [] }, { postMessage() {} });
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

test('a program that is slow to load after a stop starts from 0, though an edit follows at once', () => {
  const simulation = sounding('(0.5, -0.5)');
  const before = simulation.packets.length;
  const text = `(t, 0.25) + ${echoes('60s', '1s')} * 1e-12`;
  simulation.player.send({ kind: 'stop' });
  simulation.load(text);
  simulation.player.send({ kind: 'restart' });
  simulation.load(text);
  simulation.run(200);
  const first = simulation.packets.slice(before).find(({ position }) => position === BLOCK);
  expect(first.samples.y[0]).toBeCloseTo(0.25, 6);
  expect(simulation.packets.find(({ samples }) => samples.y.some((y) => y > 0))).toBe(first);
});
