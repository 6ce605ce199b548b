// The numbers that a performer sets from outside a patch, by their places in one array. All are 0 at first.

export const MAX_VOICES = 16;
/** MIDI's numbers past these are commands. */
export const CONTROLLERS = 120;
/** The note of a voice that has not been played: A3. */
export const FIRST_NOTE = 57;

/** A controller is 0 until it has been moved, and then from 1 to 2. */
export const LIVE = { mouseX: 0, mouseY: 1, bend: 2, controllers: 3, voices: 3 + CONTROLLERS } as const;

/** From a voice's place, to its note, in semitones above `FIRST_NOTE`, and to its gate. */
export const VOICE = { note: 0, gate: 1, size: 2 } as const;

/**
 * The place of one voice in the pool of a given size. Every `midi()` call hears the same keys, so calls with
 * as many voices as each other allot them alike, and one pool of each size gives each call its own.
 */
export const placeOfVoice = (poolSize: number, voice: number): number =>
  LIVE.voices + VOICE.size * ((poolSize * (poolSize - 1)) / 2 + voice);

/** The size of the pool that a voice's place is in. */
export const poolAt = (place: number): number =>
  Math.floor(0.5 + Math.sqrt(0.25 + (2 * (place - LIVE.voices)) / VOICE.size));

export const LIVE_COUNT = placeOfVoice(MAX_VOICES + 1, 0);
