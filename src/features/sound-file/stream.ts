import type { Packet } from '../../audio/packet';
import type { ChunkCommand, SourceChunk } from '../../audio/protocol';
import { toSamples, type Wiring } from '../../formats/sound/sound-file';
import type { Playback } from '../../playback/playback';
import type { SampleSink } from '../../scope/playout';
import type { FileInfo, ReadChunk, ReadRange } from './reader';

/** Seconds in a chunk, and seconds that are kept ready. The page may stall that long and no sound is lost. */
const CHUNK = 0.125;
const LEAD = 2;
/** Chunks that may be asked for at once. Sound and picture wait in one queue. */
const MAX_PENDING = 6;
/** Seconds that are kept until they are heard: more than any speaker's delay. A hidden tab draws nothing. */
const KEPT = 3;
/** Seconds that one frame draws at most. */
const BACKLOG = 0.7;
/** Seconds that are drawn to show a place that was sought in a pause. The spectrum takes that long to forget their sudden start. */
const PREVIEW = 1;
/** Four seconds of darkness, in which the phosphor, the views and the automatic gain forget the old place. */
const GAP = { x: new Float32Array(40).fill(NaN), sampleRate: 10 };

/** Shared by all files, since the worklet tells their chunks apart by run alone. */
let runs = 0;

/** The worklet, while there is sound. */
interface ChunkOutput {
  send(command: ChunkCommand): void;
}

const endOf = ({ start, channels }: SourceChunk): number => start + channels[0]!.length;

/**
 * Keeps a file's samples coming for the screen and the speakers. It has no clock: the packets say where it is.
 * A frame is one of the file's own, and a sample is at the engine's rate. Both count on through each pass of a
 * loop, so that the way round is no jump.
 */
export class FileStream {
  private run = 0;
  /** The frame being heard, and the one after the last that was drawn. */
  private heard = 0;
  private drawn = -1;
  private end = Infinity;
  private loops = true;
  private wiring: Wiring = {};
  /** Samples: the next that the engine will play, and the end of what it may play. */
  private next = 0;
  private ready = 0;
  private previewing = false;
  /** The packets and the file's own chunks that have yet to be heard. */
  private packets: Packet[] = [];
  private chunks: SourceChunk[] = [];
  private picture: ReadAhead | undefined;
  private sound: ReadAhead | undefined;
  private output: ChunkOutput | undefined;

  /** Nothing plays until the first `seek`. */
  constructor(
    private readonly info: FileInfo,
    private readonly read: ReadChunk,
    private readonly playback: Pick<Playback, 'moveSource'>,
    private sampleRate: number,
  ) {}

  /** From the start of the file. */
  get seconds(): number {
    const { frames, sampleRate } = this.info;
    return (this.ended ? frames : this.heard % frames) / sampleRate;
  }

  get ended(): boolean {
    return this.heard >= this.end;
  }

  /** With `preview`, the screen shows the new place though nothing plays. */
  seek(seconds: number, preview = false): void {
    const { frames, sampleRate } = this.info;
    this.run = ++runs;
    this.heard = Math.min(Math.max(Math.round(seconds * sampleRate), 0), frames - 1);
    this.next = this.ready = Math.round(this.toSample(this.heard));
    this.previewing = preview;
    this.drawn = -1;
    this.packets = [];
    this.chunks = [];
    const first = Math.max(0, this.heard - (preview ? Math.floor(PREVIEW * sampleRate) : 0));
    this.picture?.stop();
    this.picture = new ReadAhead(this.read, sampleRate, first, (chunk) => {
      this.chunks.push(chunk);
      this.report();
    });
    this.setOutput(this.output);
    this.setLooping(this.loops);
  }

  /** The engine's. */
  setSampleRate(sampleRate: number): void {
    if (sampleRate === this.sampleRate) return;
    this.sampleRate = sampleRate;
    this.seek(this.seconds);
  }

  /** Without a loop, the file plays to the end of this pass. */
  setLooping(loops: boolean): void {
    const { frames } = this.info;
    this.loops = loops;
    this.end = loops ? Infinity : (Math.floor(this.heard / frames) + 1) * frames;
    this.report();
  }

  setWiring(wiring: Wiring): void {
    this.wiring = wiring;
    this.setOutput(this.output);
  }

  setOutput(output: ChunkOutput | undefined): void {
    const { run, sampleRate, wiring } = this;
    const send = (chunk: SourceChunk): void => {
      output?.send({ kind: 'chunk', run, ...chunk });
      this.report();
    };
    this.output = output;
    this.sound?.stop();
    this.sound = output && new ReadAhead(this.read, sampleRate, this.next, send, { sampleRate, wiring });
    this.report();
  }

  /** Packets come in a hidden tab too, where frames and timers do not. */
  receive(packet: Packet): void {
    if (packet.sourceRun !== this.run || packet.sourceCount === 0) return;
    const { packets, chunks } = this;
    this.next = packet.sourceStart + packet.sourceCount;
    const oldest = this.next - KEPT * this.sampleRate;
    packets.push(packet);
    while (packets[0]!.sourceStart < oldest) packets.shift();
    while (chunks[0] && endOf(chunks[0]) < this.toFrame(oldest)) chunks.shift();
    this.readAhead();
  }

  /** Feeds `sink` what it has not had of the file, when `shown` samples of the playback's stream have been heard. */
  draw(shown: number, sink: SampleSink): void {
    const { packets, chunks, info } = this;
    while (packets[1] && packets[1].start < shown) packets.shift();
    if (packets[0] && packets[0].start < shown) {
      const { start, sourceStart, sourceCount } = packets[0];
      const sample = sourceStart + Math.min(shown - start, sourceCount);
      this.heard = Math.min(Math.max(this.heard, Math.floor(this.toFrame(sample))), this.end);
    }
    const reach = Math.ceil((this.previewing ? PREVIEW : BACKLOG) * info.sampleRate);
    if (this.previewing) {
      if (this.picture!.loaded < this.heard) return;
      sink.feed({ x: GAP.x, y: GAP.x }, GAP.sampleRate);
      this.previewing = false;
    }
    const oldest = Math.max(this.drawn, this.heard - reach);
    for (const chunk of chunks) {
      const [from, to] = [Math.max(oldest, chunk.start), Math.min(this.heard, endOf(chunk))];
      if (from >= to) continue;
      const part = chunk.channels.map((channel) => channel.subarray(from - chunk.start, to - chunk.start));
      const samples = toSamples(part, this.wiring);
      // The beam jumps here from wherever it was.
      if (from !== this.drawn) samples.brightness[0] = 0;
      sink.feed(samples, info.sampleRate);
      this.drawn = to;
    }
    while (chunks[0] && endOf(chunks[0]) <= this.heard) chunks.shift();
  }

  private toSample(frame: number): number {
    return (frame * this.sampleRate) / this.info.sampleRate;
  }

  private toFrame(sample: number): number {
    return (sample * this.info.sampleRate) / this.sampleRate;
  }

  private readAhead(): void {
    this.picture?.keepAhead(this.toFrame(this.next));
    this.sound?.keepAhead(this.next);
  }

  /** Lets the engine play as far as has been read. It never takes that back, so the picture does not wait for sound that joins it. */
  private report(): void {
    const { run, next, picture, sound } = this;
    if (!picture) return;
    const loaded = Math.min(Math.floor(this.toSample(picture.loaded)), sound?.loaded ?? Infinity);
    this.ready = Math.max(this.ready, loaded);
    this.playback.moveSource({
      run,
      from: next,
      until: Math.min(this.ready, Math.ceil(this.toSample(this.end))),
    });
    this.readAhead();
  }
}

/** Keeps chunks coming, in order, ahead of a place that moves. */
class ReadAhead {
  /** The place after the last that has arrived. */
  loaded: number;
  private readonly life = new AbortController();
  private pending = 0;

  constructor(
    private readonly read: ReadChunk,
    private readonly sampleRate: number,
    private next: number,
    private readonly deliver: (chunk: SourceChunk) => void,
    private readonly device?: ReadRange['device'],
  ) {
    this.loaded = next;
  }

  keepAhead(place: number): void {
    const count = Math.ceil(CHUNK * this.sampleRate);
    while (this.next < place + LEAD * this.sampleRate && this.pending < MAX_PENDING) {
      const start = this.next;
      this.next += count;
      this.pending++;
      this.read({ start, count, device: this.device }, this.life.signal, (channels) => {
        this.pending--;
        this.loaded = start + count;
        this.deliver({ start, channels });
      });
    }
  }

  stop(): void {
    this.life.abort();
  }
}
