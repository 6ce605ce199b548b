import { readFileSync } from 'node:fs';
import type { Backup } from '../../../../src/features/library/backup/format';

/** A backup as version 1 wrote it. It is never edited: every later release must open it. */
export const VERSION_1 = readFileSync('tests/features/library/backup/version-1.zip');

const KICK = Uint8Array.of(1, 2, 3);

/** What is in it. */
export const VERSION_1_LIBRARY: Backup = {
  patches: [
    { name: 'Ring', time: 1_790_000_000_000, text: 'circle(440)', files: new Map() },
    { name: 'ring', time: 1_790_000_100_000, text: 'circle(220)\n', files: new Map() },
    {
      name: 'Étude <b>1/2</b> 音',
      time: 1_790_000_200_000,
      text: 'drum = "sounds/kick.wav"; other = "__proto__" // é 🎛',
      files: new Map([
        ['sounds/kick.wav', KICK],
        ['__proto__', Uint8Array.of(255)],
      ]),
    },
  ],
  history: [
    { kind: 'typed', time: 1_790_000_406_000, text: 'drum = "é.wav"', files: new Map([['é.wav', KICK]]) },
    { kind: 'checkpoint', time: 1_790_000_405_000, text: 'circle(102', files: new Map() },
    { kind: 'opened', time: 1_790_000_404_000, text: 'circle(103)', files: new Map() },
    { kind: 'linked', time: 1_790_000_403_000, text: 'circle(104)', files: new Map() },
    {
      kind: 'overwritten',
      time: 1_790_000_402_000,
      origin: { name: 'Ring', time: 1_780_000_000_000 },
      text: 'circle(105)',
      files: new Map(),
    },
    {
      kind: 'deleted',
      time: 1_790_000_401_000,
      origin: { name: 'Old', time: 1_770_000_000_000 },
      text: 'circle(106)',
      files: new Map(),
    },
  ],
  editor: {
    kind: 'typed',
    time: 1_790_000_500_000,
    origin: { name: 'Ring', time: 1_790_000_000_000 },
    text: 'circle(440) * 0.5',
    files: new Map(),
  },
};
