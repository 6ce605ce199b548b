/** MIDI files, written a byte at a time. */

const sized = (tag: string, body: readonly number[]) => {
  const size = Buffer.alloc(4);
  size.writeUInt32BE(body.length);
  return [...Buffer.from(tag), ...size, ...body];
};

export function variable(value: number): number[] {
  const bytes = [value & 127];
  while ((value >>= 7) > 0) bytes.unshift((value & 127) | 128);
  return bytes;
}

/** Ticks since the last event, and then its bytes. */
export type Event = readonly [wait: number, ...bytes: number[]];

export const END: Event = [0, 0xff, 0x2f, 0];
export const named = (name: string | Buffer): Event => [
  0,
  0xff,
  3,
  Buffer.from(name).length,
  ...Buffer.from(name),
];

export const chunk = (events: readonly Event[], tag = 'MTrk') =>
  sized(
    tag,
    events.flatMap(([wait, ...bytes]) => [...variable(wait), ...bytes]),
  );

export const header = (tracks: number, division = 96, type = tracks > 1 ? 1 : 0) =>
  sized('MThd', [0, type, 0, tracks, division >> 8, division & 255]);

export const midiOf = (tracks: readonly (readonly Event[])[], division = 96) =>
  Buffer.from([...header(tracks.length, division), ...tracks.flatMap((events) => chunk([...events, END]))]);

/** A bar. The first track has only its name, the second a tune, and the third drums. */
export const TUNE = midiOf([
  [named('Song')],
  [
    named('Lead'),
    [0, 0x90, 57, 127],
    [48, 0x80, 57, 0],
    [48, 0x90, 64, 64],
    [0, 0x90, 69, 32],
    [96, 0x80, 64, 0],
    [96, 0x80, 69, 0],
  ],
  [named('Kit'), [0, 0x99, 36, 127], [10, 0x89, 36, 0], [182, 0x99, 38, 127], [10, 0x89, 38, 0]],
]);
