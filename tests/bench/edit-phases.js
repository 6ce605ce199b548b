// Where the compile worker's time goes in one edit, by a sampling profiler in Node:
//
//     node tests/bench/edit-phases.js
//
// It leaves out the editor, the messages between threads and the worklet, which `npm run bench:page` has.
import { Session } from 'node:inspector/promises';
import { build as bundle } from 'vite';

const [WARM_UP, EDITS] = [50, Number(process.env.EDITS ?? 200)];

/** A sample belongs to the innermost of these functions that it is in. */
const PHASES = {
  parse: 'parse',
  builtinsFor: 'names',
  resolveText: 'names',
  within: 'statements',
  buildResolved: 'cycle, tempo, warnings',
  optimise: 'merge equal nodes',
  translate: 'order, sums, ranges',
  identify: 'identify states',
  choose: 'choose precision',
  plan: 'schedule',
  emit: 'write module',
  reuse: 'reuse module',
  send: 'prepare for worklet',
  copyToPage: 'copy to page',
  '(garbage collector)': 'garbage',
};

const input = ['src/build/compile', 'src/build/caches', 'src/audio/posting', 'tests/bench/long-patches'];
const outDir = 'test-results/edit-phases';
await bundle({
  configFile: false,
  logLevel: 'error',
  publicDir: false,
  build: { ssr: true, outDir, rolldownOptions: { input: input.map((path) => `${path}.ts`) } },
});
const modules = await Promise.all(
  input.map((path) => import(`../../${outDir}/${path.split('/').at(-1)}.js`)),
);
const { Build, createCaches, CommandSender, longPatch, middleVoice, middlePitch } = Object.assign(
  {},
  ...modules,
);

const KINDS = {
  'last number': (text, count) => text.replace(/9$/, 1 + (count % 8)),
  'middle number': (text, count, voice) =>
    text.replace(new RegExp(`(?<=pitch${voice} = )\\d+`), middlePitch(count)),
  structure: (text, count, voice) => (count % 2 ? text : text.replace(`+ ring${voice}`, `- ring${voice}`)),
};

const copyToPage = (program) => structuredClone(program);

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.setSamplingInterval', { interval: 250 });

/** Milliseconds in each phase of one edit. They are shares of the processor's time, so a busy machine changes them little. */
async function timePhases(lines, edit) {
  const [build, sender] = [new Build(createCaches()), new CommandSender({ postMessage() {} })];
  const text = longPatch(lines);
  const texts = Array.from({ length: WARM_UP + EDITS }, (_, i) => edit(text, i, middleVoice(lines)));
  const run = async (versions) => {
    for (const version of versions) {
      const program = await build.compile(version, new Map());
      sender.send({ kind: 'direct', program });
      copyToPage(program);
    }
  };
  await run(texts.slice(0, WARM_UP));
  await session.post('Profiler.start');
  const before = process.cpuUsage();
  await run(texts.slice(WARM_UP));
  const { user, system } = process.cpuUsage(before);
  const { profile } = await session.post('Profiler.stop');

  const total = (user + system) / 1000 / EDITS;
  const times = Object.fromEntries(Object.values(PHASES).map((phase) => [phase, 0]));
  const phases = new Map();
  for (const { id, callFrame, hitCount, children = [] } of profile.nodes) {
    const name = callFrame.functionName.replace(/\$\d+$/, '');
    // The evaluator and the vector code have a `choose` of their own.
    const isNested = name === 'choose' && phases.get(id) !== PHASES.translate;
    const phase = Object.hasOwn(PHASES, name) && !isNested ? PHASES[name] : phases.get(id);
    if (phase) times[phase] += hitCount;
    for (const child of children) phases.set(child, phase);
  }
  const hits = Object.values(times).reduce((sum, count) => sum + count);
  return {
    ...Object.fromEntries(Object.entries(times).map(([phase, count]) => [phase, (total * count) / hits])),
    total,
  };
}

for (const lines of [50, 500]) {
  const table = {};
  for (const [kind, edit] of Object.entries(KINDS)) {
    for (const [phase, time] of Object.entries(await timePhases(lines, edit)))
      (table[phase] ??= {})[kind] = Number(time.toFixed(2));
  }
  console.log(`${lines} lines, in milliseconds of processor time for each of ${EDITS} edits:`);
  console.table(table);
}
