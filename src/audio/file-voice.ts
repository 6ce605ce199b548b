export const FILE_PROCESSOR = 'bowditch-tape';

/** X, Y and brightness. */
export const FILE_LANES = 3;

/** Samples at the context's rate, from the one numbered `start`. */
export interface Strip {
  readonly start: number;
  readonly lanes: readonly Float32Array[];
}

export type FileCommand =
  /** Forget all strips, and play sample `frame + offset` in each of the context's frames, from sample `from`. */
  | { readonly kind: 'cue'; readonly offset: number; readonly from: number }
  | ({ readonly kind: 'strip' } & Strip)
  /** The sample at which the cue ends. */
  | { readonly kind: 'end'; readonly until: number }
  | { readonly kind: 'halt' | 'close' };

/** Seconds: too short to hear as a fade, and too long to click. */
const FADE = 0.008;

class Cue {
  until = Infinity;
  readonly strips: Strip[] = [];

  constructor(
    readonly offset: number,
    readonly from: number,
  ) {}

  /** The strip that sounds in a frame. */
  stripAt(frame: number): Strip | undefined {
    const sample = frame + this.offset;
    if (sample < this.from || sample >= this.until) return undefined;
    for (let i = 0; i < this.strips.length; i++) {
      const strip = this.strips[i]!;
      if (sample >= strip.start && sample < strip.start + strip.lanes[0]!.length) return strip;
    }
    return undefined;
  }
}

/**
 * Plays strips on the audio thread, each sample in its own frame and unchanged. Where the sound begins,
 * ends, jumps or runs out, it fades from what was playing.
 */
export class FileVoice {
  closed = false;
  private cue: Cue | undefined;
  /** The cue that gave the last sample, if any did, and the one that is fading out. */
  private sounding: Cue | undefined;
  private leaving: Cue | undefined;
  /** Each lane's last output, and the last value of what is fading out, which holds when that runs out. */
  private readonly last = new Float32Array(FILE_LANES);
  private readonly held = new Float32Array(FILE_LANES);
  private readonly fadeLength: number;
  private fadeLeft = 0;
  /** The last that was played. */
  private frame = -1;

  constructor(sampleRate: number) {
    this.fadeLength = Math.ceil(FADE * sampleRate);
  }

  get silent(): boolean {
    return !this.sounding && this.fadeLeft === 0;
  }

  /** Called between blocks. */
  obey(command: FileCommand): void {
    const { cue } = this;
    if (command.kind === 'cue') {
      this.cue = new Cue(command.offset, command.from);
    } else if (command.kind === 'end') {
      if (cue) cue.until = command.until;
    } else if (command.kind === 'strip') {
      // Strips come in order, so one whose successor has begun is over.
      while (cue?.strips[1] && cue.strips[1].start <= this.frame + cue.offset) cue.strips.shift();
      cue?.strips.push(command);
    } else {
      this.cue = undefined;
      this.closed ||= command.kind === 'close';
    }
  }

  /** Called for each block: nothing here may allocate, block or throw. */
  play(outputs: readonly Float32Array[], currentFrame: number): void {
    const { last, held } = this;
    // Chromium leaves the worklet's clock behind while the page is changing the graph.
    const firstFrame = Math.max(currentFrame, this.frame + 1);
    for (let i = 0; i < outputs[0]!.length; i++) {
      const frame = (this.frame = firstFrame + i);
      const strip = this.cue?.stripAt(frame);
      const source = strip && this.cue;
      if (source !== this.sounding) this.change(source, frame);
      const old = this.fadeLeft > 0 ? this.leaving?.stripAt(frame) : undefined;
      if (!old) this.leaving = undefined;
      const part = this.fadeLeft > 0 ? --this.fadeLeft / this.fadeLength : 0;
      const share = part * part * (3 - 2 * part);
      for (let lane = 0; lane < FILE_LANES; lane++) {
        const value = strip ? strip.lanes[lane]![frame + source!.offset - strip.start]! : 0;
        if (old) held[lane] = old.lanes[lane]![frame + this.leaving!.offset - old.start]!;
        outputs[lane]![i] = last[lane] = share === 0 ? value : value + (held[lane]! - value) * share;
      }
    }
  }

  private change(source: Cue | undefined, frame: number): void {
    // Out of silence, a file opens as it was made: an oscilloscope gets its very first sample.
    const opening = this.silent && source !== undefined && frame + source.offset === 0;
    this.leaving = this.fadeLeft === 0 ? this.sounding : undefined;
    this.sounding = source;
    this.held.set(this.last);
    this.fadeLeft = opening ? 0 : this.fadeLength;
  }
}
