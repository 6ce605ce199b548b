// The numbers that a player's hands set from outside a patch, by their places in one array. All are 0 at first.

export const MAX_VOICES = 16;
/** MIDI's numbers past these are commands. */
export const CONTROLLERS = 120;

/** A controller is 0 until it has been moved, and then from 1 to 2. */
export const LEVEL = { mouseX: 0, mouseY: 1, bend: 2, controllers: 3, notes: 3 + CONTROLLERS } as const;

/** Those of one voice, or of whichever key went down last. `strikes` counts its notes. */
export function noteLevels(slot: number | 'latest'): Record<'note' | 'velocity' | 'strikes', number> {
  const first = LEVEL.notes + 3 * (slot === 'latest' ? 0 : slot + 1);
  return { note: first, velocity: first + 1, strikes: first + 2 };
}

export const LEVEL_COUNT = noteLevels(MAX_VOICES).note;
