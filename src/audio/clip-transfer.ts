import type { Program } from '../wasm/program';

type WithClips = Pick<Program, 'clips'>;
type Clip = Program['clips'][number];

/** A program packed for `postMessage`. A clip that the receiver already has is sent as its index. */
export type PackedProgram<Packed = Program> = Omit<Packed, 'clips'> & {
  readonly clips: readonly (Clip | number)[];
};

/** Sends each clip to another thread once, and not with every keystroke. Every packed must be unpacked, in order. */
export class ClipSender {
  private last: readonly Clip[] = [];

  /** New clips are copied here and added to `transfer`, so that they cost the receiving thread nothing. */
  pack<Packed extends WithClips>(program: Packed, transfer: Transferable[]): PackedProgram<Packed> {
    const clips = program.clips.map((clip) => {
      if (this.last.includes(clip)) return this.last.indexOf(clip);
      const channels = clip.channels.map((channel) => channel.slice());
      transfer.push(...channels.map(({ buffer }) => buffer));
      return { ...clip, channels } as Clip;
    });
    this.last = program.clips;
    return { ...program, clips };
  }
}

export class ClipReceiver {
  private last: readonly Clip[] = [];

  unpack<Packed extends WithClips = Program>(
    packed: PackedProgram<Packed>,
  ): Omit<Packed, 'clips'> & WithClips {
    this.last = packed.clips.map((clip) => (typeof clip === 'number' ? this.last[clip]! : clip));
    return { ...packed, clips: this.last };
  }
}
