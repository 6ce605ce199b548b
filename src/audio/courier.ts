import type { Clip } from '../graph/signal';
import type { Program } from '../wasm/program';

/** A program in the post. A number stands for that clip of the program before it. */
export type Parcel = Omit<Program, 'clips'> & { readonly clips: readonly (Clip | number)[] };

/** Sends each clip to another thread once, and not with every keystroke. Every parcel must be unpacked, in order. */
export class ClipSender {
  private last: readonly Clip[] = [];

  /** New clips are copied here and added to `transfer`, so that they cost the receiving thread nothing. */
  pack(program: Program, transfer: Transferable[]): Parcel {
    const clips = program.clips.map((clip) => {
      if (this.last.includes(clip)) return this.last.indexOf(clip);
      const channels = clip.channels.map((channel) => channel.slice());
      transfer.push(...channels.map(({ buffer }) => buffer));
      return { ...clip, channels };
    });
    this.last = program.clips;
    return { ...program, clips };
  }
}

export class ClipReceiver {
  private last: readonly Clip[] = [];

  unpack(parcel: Parcel): Program {
    this.last = parcel.clips.map((clip) => (typeof clip === 'number' ? this.last[clip]! : clip));
    return { ...parcel, clips: this.last };
  }
}
