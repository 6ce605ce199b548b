import { setTimeout } from 'node:timers/promises';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { compile, createEngine } from '../../dist/lib/index.js';
import { BLOCK, printTable, RATE, rounded } from './measure.js';

const BLOCKS = 20_000;
const patch = (gain) =>
  `f = slider(110, 20, 900)\n(circle(f) & delay(saw(f + sine(3)), 10ms)) * ${gain} |> spin(0.1)`;

/** Bytes that `work` takes from the heap, those collected meanwhile included. */
function allocatedBy(work) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const after = getHeapStatistics().used_heap_size;
  const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
  return profiler
    .stop()
    .statistics.reduce((sum, { beforeGC, afterGC }) => sum + used(beforeGC) - used(afterGC), after - before);
}

export async function weighGarbage() {
  const engine = createEngine({ sampleRate: RATE });
  const programs = [await compile(patch(2)), await compile(patch(3))];
  engine.load(programs[0]);
  const samples = engine.render(BLOCK);
  const render = (blocks) => {
    for (let i = 0; i < blocks; i++) engine.render(BLOCK, samples);
  };
  /** Bytes a block, over `rounds` stretches that each follow a `change`. Weighing has a cost of its own, which is taken off. */
  const weigh = (rounds, change) => {
    const weights = Array.from(
      { length: rounds },
      (_, i) => (change(i), allocatedBy(() => render(BLOCKS / rounds)) - allocatedBy(() => {})),
    );
    return weights.reduce((sum, weight) => sum + weight) / BLOCKS;
  };
  const trials = {
    Playing: () => weigh(1, () => {}),
    'While a slider glides': () => weigh(1000, (i) => engine.set('f', 100 + (i % 300))),
    'While edits fade': () => weigh(1000, (i) => engine.load(programs[i % 2])),
  };
  const rows = {};
  for (const [name, trial] of Object.entries(trials)) {
    const cold = trial();
    for (let i = 0; i < 3; i++) await setTimeout(20, trial());
    rows[name] = { 'bytes a block at first': rounded(cold), 'once V8 has optimised': rounded(trial()) };
  }
  printTable('Garbage left by render', rows);
}
