// The notes of a MIDI file.

export interface SongNote {
  /** Beats. */
  readonly start: number;
  readonly end: number;
  readonly pitch: number;
  /** Above 0, and at most 1. */
  readonly velocity: number;
  /** From 1 to 16. */
  readonly channel: number;
}

export interface SongTrack {
  readonly name: string;
  /** In the order of their starts. */
  readonly notes: readonly SongNote[];
}

export interface Song {
  readonly tracks: readonly SongTrack[];
  /** Its length, which is a whole number of its bars. */
  readonly beats: number;
}
