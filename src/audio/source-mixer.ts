import { smooth } from '../engine/timing';
import { BLOCK } from '../wasm/layout';
import type { Packet } from './packet';
import { type ChunkCommand, OUTPUT } from './protocol';

/** X, Y and brightness. */
const CHANNELS = 3;

/** Seconds: too short to hear as a fade, and too long to click. */
const FADE = 0.008;

const endOf = ({ start, channels }: ChunkCommand): number => start + channels[0]!.length;

/**
 * Puts a source's samples in place of the patch's, on the audio thread. Each packet says which are due, and they
 * pass unchanged. Where the sound begins, ends, jumps or runs out, it fades from what was playing.
 */
export class SourceMixer {
  private chunks: ChunkCommand[] = [];
  /** The run that the latest packet named, and its next sample. */
  private run = 0;
  private next = 0;
  /** The chunk that gave the last sample, if any did. */
  private sounding: ChunkCommand | undefined;
  /** The chunk that is fading out, and the index of its next sample. */
  private leaving: ChunkCommand | undefined;
  private leavingIndex = 0;
  /** Each channel's last value, and the last value of what is fading out, which holds when that runs out. */
  private readonly last = new Float32Array(CHANNELS);
  private readonly held = new Float32Array(CHANNELS);
  /** Samples: in a whole fade, left of the source's present one, and by which the patch has faded out. */
  private readonly fadeLength: number;
  private fadeLeft = 0;
  private patchFaded = 0;
  private hadPacket = false;

  constructor(sampleRate: number) {
    this.fadeLength = Math.ceil(FADE * sampleRate);
  }

  /** Called between blocks. A chunk replaces those of other runs, and any from its own start on. */
  add(chunk: ChunkCommand): void {
    const played = chunk.run === this.run ? this.next : 0;
    this.chunks = this.chunks.filter(
      (each) => each.run === chunk.run && each.start < chunk.start && endOf(each) > played,
    );
    this.chunks.push(chunk);
  }

  /** `output` holds the patch's block. With no packet the stream has not moved. It allocates nothing. */
  mix(output: readonly Float32Array[], packet: Packet | undefined): void {
    const { last, held, fadeLength } = this;
    const run = packet?.sourceRun ?? this.run;
    // After a silence there is nothing of the patch to fade.
    if (!this.hadPacket) this.patchFaded = run > 0 ? fadeLength : 0;
    this.hadPacket = packet !== undefined;
    if (run === 0 && this.patchFaded === 0 && this.fadeLeft === 0) return;
    for (let i = 0; i < BLOCK; i++) {
      const sample = packet && i < packet.sourceCount ? packet.sourceStart + i : -1;
      const chunk = this.find(run, sample);
      if (chunk?.run !== this.sounding?.run) this.startFade(sample);
      this.sounding = chunk;
      if (chunk) this.next = sample + 1;

      const { leaving } = this;
      const isLeaving = this.fadeLeft > 0 && leaving && this.leavingIndex < leaving.channels[0]!.length;
      const share = this.fadeLeft > 0 ? smooth(--this.fadeLeft / fadeLength) : 0;
      this.patchFaded = Math.min(Math.max(this.patchFaded + (run > 0 ? 1 : -1), 0), fadeLength);
      const patchShare = smooth(1 - this.patchFaded / fadeLength);
      for (let channel = 0; channel < CHANNELS; channel++) {
        const value = chunk ? chunk.channels[channel]![sample - chunk.start]! : 0;
        if (isLeaving) held[channel] = leaving.channels[channel]![this.leavingIndex]!;
        const mixed = (last[channel] = share === 0 ? value : value + (held[channel]! - value) * share);
        output[channel]![i] = patchShare === 0 ? mixed : mixed + output[channel]![i]! * patchShare;
      }
      for (let channel = OUTPUT.heard; channel < output.length; channel++) output[channel]![i]! *= patchShare;
      if (isLeaving) this.leavingIndex++;
    }
    if (packet) this.next = packet.sourceStart + packet.sourceCount;
    this.run = run;
  }

  private find(run: number, sample: number): ChunkCommand | undefined {
    for (let i = 0; i < this.chunks.length; i++) {
      const chunk = this.chunks[i]!;
      if (chunk.run === run && sample >= chunk.start && sample < endOf(chunk)) return chunk;
    }
    return undefined;
  }

  private startFade(sample: number): void {
    const { sounding } = this;
    // Out of silence, a file opens as it was made: an oscilloscope gets its very first sample.
    const opens = sample === 0 && !sounding && this.fadeLeft === 0;
    this.leaving = this.fadeLeft === 0 ? sounding : undefined;
    this.leavingIndex = sounding ? this.next - sounding.start : 0;
    this.held.set(this.last);
    this.fadeLeft = opens ? 0 : this.fadeLength;
  }
}
