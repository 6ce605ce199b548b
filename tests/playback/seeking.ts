import { Seeker, type SeekTrouble, type SeekWorker } from '../../src/playback/seeker';
import type { Packet } from '../../src/audio/packet';
import { Playback } from '../../src/playback/playback';
import { type SeekRequest, SeekSearch } from '../../src/playback/seek-search';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { start } from '../play';
import { Simulation } from '../audio/simulation';
import { vi } from 'vitest';

/** A playback with its seeker, whose worker and audio thread are simulated a block at a time. */
export class SeekingPage {
  readonly playback = new Playback();
  readonly packets: Packet[] = [];
  readonly troubles: SeekTrouble[] = [];
  readonly seeker: Seeker;
  readonly simulation = new Simulation();
  /** Steps that the worker takes for each block. One step is 16 blocks. */
  pace = 2;
  private readonly requests: SeekRequest[] = [];
  private readonly worker: SeekWorker = {
    postMessage: (request: SeekRequest) => this.requests.push(structuredClone(request)),
    terminate: () => undefined,
    onmessage: null,
    onerror: null,
  };
  private readonly search = new SeekSearch((data) =>
    Reflect.apply(this.worker.onmessage!, undefined, [{ data: structuredClone(data) }]),
  );
  private version = 0;

  constructor(text: string, bpm?: number) {
    const { playback, simulation } = this;
    Object.assign(playback, { player: simulation.player });
    Object.assign(playback.output, { player: simulation.player });
    simulation.onPacket = (packet) => playback.sinks.forEach((sink) => sink(packet));
    playback.sinks.add((packet) => this.packets.push(packet));
    this.seeker = new Seeker(
      playback,
      (trouble) => this.troubles.push(trouble),
      () => this.worker,
    );
    this.load(text, bpm);
  }

  /** With `bpm`, the program says that its tempo is steady, as one with a timeline does. */
  load(text: string, bpm?: number): void {
    const program = {
      ...compilePatch(text),
      timeline: { arrangements: [], keys: [], bpm, seconds: undefined },
    };
    this.playback.load({ text, program, cue: 'now', version: ++this.version, used: undefined });
  }

  soundOn(): void {
    this.simulation.player.handOver(this.simulation, this.simulation.now);
  }

  run(blocks: number): void {
    for (let block = 0; block < blocks; block++) {
      for (const request of this.requests.splice(0)) this.search.receive(request);
      for (let step = 0; step < this.pace && this.search.busy; step++) this.search.step();
      this.simulation.run(1);
      this.playback.frame(this.simulation.now);
      vi.advanceTimersByTime(3);
    }
  }

  /** Runs until the seeker has done, and any fade is over. */
  settle(): void {
    for (let blocks = 0; this.seeker.working.value; blocks++) {
      if (blocks > 5000) throw new Error('The seeker never finished.');
      this.run(1);
    }
    this.run(20);
  }

  /** The packets of the next so many blocks. */
  next(blocks: number): Packet[] {
    const from = this.packets.length;
    this.run(blocks);
    return this.packets.slice(from);
  }
}

/** What the package's engine gives when it plays from 0. */
export async function playedThrough(text: string, seconds: number, sampleRate = 48_000) {
  return (await start(text, { fit: true, sampleRate })).render(Math.round(seconds * sampleRate));
}

/** How many samples of some packets differ from those at the same positions of a whole performance. */
export function differences(packets: readonly Packet[], whole: Record<'x' | 'y', Float32Array>): number {
  if (packets.length === 0) throw new Error('There are no packets.');
  return packets.flatMap(({ samples, position }) =>
    (['x', 'y'] as const).flatMap((name) =>
      [...samples[name]].filter((value, i) => value !== whole[name][position - BLOCK + i]),
    ),
  ).length;
}
