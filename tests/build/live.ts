import { signal } from '@preact/signals';
import { LivePatch, type ProgramToPlay } from '../../src/build/live-patch';
import type { CompileJob } from '../../src/build/worker-client';
import { OpenDocument } from '../../src/document/document';
import { editBetween } from '../../src/document/edit';
import { OpenPatch, type Provenance } from '../../src/document/patch';
import { Engine } from '../../src/engine/engine';
import { PatchError } from '../../src/syntax/diagnostic';
import { compilePatch } from '../../src/wasm/compile';

function outcomeOf(text: string) {
  try {
    return { text, program: compilePatch(text), problems: [] };
  } catch (error) {
    if (error instanceof PatchError) return { text, problems: error.diagnostics };
    throw error;
  }
}

/** A document that is playing on a real engine, with a compiler that answers only when it is told to. */
export function live(text: string) {
  const engine = new Engine({ sampleRate: 48_000 });
  const doc = new OpenDocument(new OpenPatch({ text, files: new Map() }));
  const jobs: CompileJob[] = [];
  const [compiled, played, starts] = [[] as string[], [] as ProgramToPlay[], [] as string[]];
  const player = {
    version: signal(0),
    startWith: (_: number, action: string) => void starts.push(action),
    tokenFor: () => undefined,
    move: engine.move.bind(engine),
    load(given: ProgramToPlay) {
      played.push(given);
      engine.load(given.program);
    },
  };
  const patch = new LivePatch(doc, (job) => jobs.push(job), player);
  /** Finishes the compile that is under way. */
  const answer = () => {
    const job = jobs.shift()!;
    compiled.push(job.text);
    job.onOutcome(outcomeOf(job.text));
  };
  /** Finishes all compiling. Returns each text that was played since the last call, with its cue. */
  const settle = () => {
    while (jobs.length > 0) answer();
    return played.splice(0).map(({ text, cue }) => `${text} ${cue}`);
  };
  const write = (origin: 'typing' | 'drag') => (next: string) =>
    doc.change({ origin, edits: [editBetween(doc.text.value, next)] });
  const open = (next: string, provenance?: Provenance) =>
    doc.open(new OpenPatch({ text: next, files: new Map() }, provenance));
  const heard = () => engine.render(4800).x.at(-1)!;
  patch.start();
  settle();
  heard();
  return {
    doc,
    patch,
    player,
    compiled,
    starts,
    answer,
    settle,
    heard,
    open,
    type: write('typing'),
    drag: write('drag'),
  };
}
