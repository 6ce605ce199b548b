import { execFileSync } from 'node:child_process';
import { check, printTable, rounded } from './measure.js';

const many = (count, item, between = '\n') => Array.from({ length: count }, (_, i) => item(i)).join(between);

/** Frames of one pixel, on a square page. */
function gif(side, frames) {
  const size = String.fromCharCode(side % 256, side >> 8);
  return `GIF89a${size}${size}\x80\0\0\0\0\0\xff\xff\xff${',\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0'.repeat(frames)};`;
}

const held = (k) => ({ a: 0, k });
const REPEATER = {
  ty: 'rp',
  c: held(1000),
  o: held(0),
  tr: { p: held([1, 0]), so: held(100), eo: held(100) },
};
function lottie(op, modifiers) {
  const ball = [
    { ty: 'el', p: held([9, 9]), s: held([5, 5]) },
    { ty: 'fl', c: held([1, 1, 1]), o: held(100) },
  ];
  const layers = [{ ty: 4, ip: 0, op, st: 0, ks: {}, shapes: [...ball, ...modifiers] }];
  return JSON.stringify({ v: '5.7.0', fr: 30, ip: 0, op, w: 99, h: 99, layers });
}

const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg">${body}</svg>`;
const pulse = (i) =>
  `<circle cx="${i}" r="1"><animate attributeName="r" to="9" dur="100s" repeatCount="indefinite"/></circle>`;
/** One frame of ILDA, with a line of two points. */
const LASER = `ILDA\0\0\0\x01${'\0'.repeat(17)}\x02${'\0'.repeat(6)}\0\0\0\0\x40\0\x40\0\x40\0\x80\0`;

/** A patch, or a patch and its files, with a character for each byte. */
const TOO_MUCH = {
  '5,000 brackets': `${'('.repeat(5000)}1${')'.repeat(5000)}`,
  '1..1e9': 'sum(1..1e9)',
  'Functions that double 40 times': `f0(v) = sin(v)\n${many(40, (i) => `f${i + 1}(v) = f${i}(f${i}(v))`)}\nf40(t)`,
  'A function applied to itself': 'f = g => g(g)\nf(f)',
  'A year of delay': 'delay(sine(), 365 * 86400)',
  '6,000 circles': 'sum(1..6000, k => circle(k))',
  '20,000 sawtooths': 'sum(1..20000, saw)',
  '8,000 circles written out': many(8000, (i) => `circle(${i})`, ' + '),
  'Files that use each other': [
    'use("a.xy")\nk',
    { 'a.xy': 'use("b.xy"); k = j', 'b.xy': 'use("a.xy"); j = k' },
  ],
  'A missing kit': 'use("none.xy")',
  'A damaged MIDI file': [
    'drums(notes("cut.mid"))',
    { 'cut.mid': 'MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\x7f\0\0' },
  ],
  '10,000 voices': 'play("c e", (f, g) => sine(f) * g, voices: 10000)',
  'A pattern sped up 12 times over': `drums("bd sd"${' |> fast(16)'.repeat(12)})`,
  'A pattern doubled 30 times': `drums("bd sd"${' |> off(1/7, rev)'.repeat(30)})`,
  '20,000 sections': 'arrange(map(1..20000, k => circle(k) * env(gate("x*4"))))',
  '2,000 solids in hide': 'repeat(50, i => repeat(40, j => cube() + (i, 0, j))) |> hide',
  'A GIF of 20,000 frames': ['image("a.gif", time: t)', { 'a.gif': gif(1, 20_000) }],
  'A GIF of 4 billion pixels': ['image("a.gif", time: t)', { 'a.gif': gif(2000, 1000) }],
  'A Lottie of a billion frames': ['frames("a.json")', { 'a.json': lottie(1e9, []) }],
  'A Lottie of a billion copies': [
    'frames("a.json")',
    { 'a.json': lottie(9, [REPEATER, REPEATER, REPEATER]) },
  ],
  'An SVG of 5,000 circles that move for 100 s': [
    'svg("a.svg", time: t)',
    { 'a.svg': svg(many(5000, pulse)) },
  ],
  '20,000 numbered files': [
    'frames("*.svg")',
    Object.fromEntries(Array.from({ length: 20_000 }, (_, i) => [`${i}.svg`, svg('<circle r="1"/>')])),
  ],
  'An ILDA file of 200,000 frames': ['frames("a.ild")', { 'a.ild': LASER.repeat(200_000) }],
};
const LARGE = {
  '1,000 circles': 'sum(1..1000, k => circle(7 * k) / k)',
  '1,000 sawtooths': 'sum(1..1000, k => saw(7 * k) / k)',
  '10,000 lines': `v0 = u\n${many(10_000, (i) => `v${i + 1} = v${i} + 1`)}\nv10000`,
  'A path of 12,000 points': `path([${many(12_000, (i) => `(${Math.sin(i).toFixed(3)}, ${Math.cos(i * i).toFixed(3)})`, ', ')}])`,
  '240 kB of 1+1+…': many(120_000, () => '1', '+'),
};

/** Each in a new process, where nothing is warm and the peak of memory is its own. */
const TRIAL = `
  import { readFileSync } from 'node:fs';
  import { compile, createEngine, PatchError } from '${new URL('../../dist/lib/index.js', import.meta.url)}';
  import { peakMegabytes } from '${new URL('peak.js', import.meta.url)}';
  const [text, given = {}] = JSON.parse(readFileSync(0, 'utf8'));
  const files = Object.fromEntries(Object.entries(given).map(([name, bytes]) => [name, Buffer.from(bytes, 'latin1')]));
  let start = performance.now();
  const program = await compile(text, { files }).catch((error) => { if (!(error instanceof PatchError)) throw error; });
  const result = { refused: !program, ms: performance.now() - start, megabytes: peakMegabytes(), loads: [] };
  const engine = createEngine({ sampleRate: 48000 });
  if (program) engine.load(program);
  for (let i = 0; program && i < 20; i++) {
    start = performance.now();
    engine.render(4800);
    result.loads.push(performance.now() - start);
  }
  console.log(JSON.stringify(result));`;

export function timeRefusals() {
  const rows = Object.entries({ ...TOO_MUCH, ...LARGE }).map(([name, patch]) => {
    const input = JSON.stringify([patch].flat());
    const { refused, ms, megabytes, loads } = JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', TRIAL], { input }),
    );
    check(refused === name in TOO_MUCH, `${name} was ${refused ? 'refused' : 'accepted'}.`);
    const load = refused ? {} : { '% of a core at 48 kHz': rounded(Math.min(...loads)) };
    return [name, { refused, ms: Math.round(ms), 'peak MB': Math.round(megabytes), ...load }];
  });
  printTable('At and past the limits', Object.fromEntries(rows));
}
