import { execFileSync } from 'node:child_process';
import { check, printTable, rounded } from './measure.js';

const many = (count, item, between = '\n') => Array.from({ length: count }, (_, i) => item(i)).join(between);

const TOO_MUCH = {
  '5,000 brackets': `${'('.repeat(5000)}1${')'.repeat(5000)}`,
  '1..1e9': 'sum(1..1e9)',
  'Functions that double 40 times': `f0(v) = sin(v)\n${many(40, (i) => `f${i + 1}(v) = f${i}(f${i}(v))`)}\nf40(t)`,
  'A function applied to itself': 'f = g => g(g)\nf(f)',
  'A year of delay': 'delay(sine(), 365 * 86400)',
  '6,000 circles': 'sum(1..6000, k => circle(k))',
  '20,000 sawtooths': 'sum(1..20000, saw)',
  '8,000 circles written out': many(8000, (i) => `circle(${i})`, ' + '),
  'Files that use each other': 'use("a.xy")\nk',
  'A missing kit': 'use("none.xy")',
  'A damaged MIDI file': 'drums(notes("cut.mid"))',
  '10,000 voices': 'play("c e", (f, g) => sine(f) * g, voices: 10000)',
  'A pattern sped up 12 times over': `drums("bd sd"${' |> fast(16)'.repeat(12)})`,
  'A pattern doubled 30 times': `drums("bd sd"${' |> off(1/7, rev)'.repeat(30)})`,
  '20,000 sections': 'arrange(map(1..20000, k => circle(k) * env(gate("x*4"))))',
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
  const text = readFileSync(0, 'utf8');
  const files = Object.fromEntries(
    Object.entries({
      'a.xy': 'use("b.xy"); k = j',
      'b.xy': 'use("a.xy"); j = k',
      'cut.mid': 'MThd\\0\\0\\0\\x06\\0\\0\\0\\x01\\0\\x60MTrk\\0\\0\\x7f\\0\\0',
    }).map(([name, contents]) => [name, Buffer.from(contents)]),
  );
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
  const rows = Object.entries({ ...TOO_MUCH, ...LARGE }).map(([name, input]) => {
    const { refused, ms, megabytes, loads } = JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', TRIAL], { input }),
    );
    check(refused === name in TOO_MUCH, `${name} was ${refused ? 'refused' : 'accepted'}.`);
    const load = refused ? {} : { '% of a core at 48 kHz': rounded(Math.min(...loads)) };
    return [name, { refused, ms: Math.round(ms), 'peak MB': Math.round(megabytes), ...load }];
  });
  printTable('At and past the limits', Object.fromEntries(rows));
}
