import type { Outcome } from '../build/protocol';
import { WorkerClient } from '../build/worker-client';
import type { PatchDocument } from '../document/patch';
import { Scope } from '../scope';

/** The address has a hash in it, so frames of two releases do not meet. */
const KEY = Symbol.for(import.meta.url);

/** With no outcome if the resources closed first. It is a callback, as the promises of a frame that has gone never settle. */
type Answer = (outcome: Outcome | undefined) => void;

/**
 * What all the figures of a page share, in whichever frames they are: one compiler, and one canvas to draw on
 * by turns. Chromium keeps only 16 WebGL contexts, and takes the oldest away to make another.
 */
export class SharedResources {
  readonly canvas = document.createElement('canvas');
  /** How many figures are moving. */
  moving = 0;
  /** It closes with the frame that made it, and the others then make another. */
  closed = false;
  private readonly compiler = new WorkerClient();
  private readonly awaited = new Set<Answer>();

  constructor() {
    addEventListener('pagehide', ({ persisted }) => persisted || this.close());
  }

  /** Scopes that are made here all run this frame's code, which warms up once and can share what is on the GPU. */
  createScope(): Scope {
    return new Scope(this.canvas);
  }

  compile({ text, files }: PatchDocument, answer: Answer): void {
    this.awaited.add(answer);
    this.compiler.compile({
      text,
      files,
      onOutcome: (outcome) => this.awaited.delete(answer) && answer(outcome),
    });
  }

  private close(): void {
    this.closed = true;
    for (const answer of this.awaited) if (this.awaited.delete(answer)) answer(undefined);
  }
}

function resourcesIn(frame: Window): SharedResources | undefined {
  try {
    const found = Reflect.get(frame, KEY) as SharedResources | undefined;
    if (found && !found.closed) return found;
  } catch {
    // A frame of another origin shows nothing but the frames inside it.
  }
  for (let i = 0; i < frame.length; i++) {
    const found = resourcesIn(frame[i]!);
    if (found) return found;
  }
  return undefined;
}

/** Call it at each use: the frame that held the last may have closed. */
export function sharedResources(): SharedResources {
  const shared = resourcesIn(window) ?? resourcesIn(top ?? window) ?? new SharedResources();
  Reflect.set(window, KEY, shared);
  return shared;
}

export function compileShared(contents: PatchDocument): Promise<Outcome> {
  return new Promise((resolve) => {
    const ask = (): void =>
      sharedResources().compile(contents, (outcome) => {
        // A copy is made of this frame's own arrays and maps, and does not keep the other frame alive.
        if (outcome) resolve(structuredClone(outcome));
        else setTimeout(ask);
      });
    ask();
  });
}
