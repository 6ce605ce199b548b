import { builtin } from '../builtin';
import { drumsOf } from '../instruments/drum-patterns';
import { arpeggio, voiced } from '../instruments/harmony';
import { patternOfSong } from '../instruments/song-pattern';
import { numberOrName } from '../kernels/number-or-name';
import { number, optional, text, whole } from '../parameters';
import { listEvents } from '../pattern/listing';
import { pattern, withinBudget } from '../pattern/parameters';
import { listingOf } from '../pattern/score';

export default {
  drums: builtin({
    summary:
      'Plays a pattern on a kit that needs no file: bd, sd, cp, rim, lt, mt, ht, hh, oh and cr. ' +
      'Each is a figure as well as a sound. bd:1 is deeper, bd:2 tighter and bd:3 higher.',
    params: { pattern: pattern(), seed: { ...number({ default: 0 }), passing: 'named' } },
    example: 'drums("bd hh sd [hh bd:2]")',
    build: ({ pattern, seed }, context) =>
      withinBudget(context.span, () => drumsOf(listingOf(pattern, seed, context, 'pitched'), context)),
  }),
  voicing: builtin({
    summary:
      'A pattern of chord names as a pattern of notes, which move as little as they can from chord to chord. ' +
      'In a chord such as G/B, the note after the slash is the lowest.',
    params: { chords: pattern() },
    example: 'play(voicing("<Am F C G/B>"), (f, g) => circle(f) * adsr(g) * 0.25)',
    build: ({ chords }, context) =>
      withinBudget(context.span, () => voiced(listEvents(chords, context.spanOf('chords'), context))),
  }),
  arp: builtin({
    summary:
      'The notes of each chord in a pattern, one at a time. The order is a pattern of their numbers, from 0, ' +
      'or of the words up, down, updown and downup.',
    params: { pattern: pattern(), order: pattern() },
    example: 'play(voicing("<Am F>") |> arp("[0 1 2 1]*2"), (f, g) => triangle(f) * env(g) * 0.4)',
    build: ({ pattern, order }) => arpeggio(pattern, order),
  }),
  notes: builtin({
    summary:
      "A MIDI file as a pattern, at the patch's tempo. Tracks and channels are counted from 1, and a track may be named. " +
      'play plays its notes, and drums plays those of channel 10.',
    params: { file: text('file name'), track: optional(numberOrName), channel: optional(whole(1, 1, 16)) },
    example:
      '// Drop a MIDI file named song.mid on the page.\n' +
      'play(notes("song.mid"), (f, g) => circle(f) * adsr(g) * 0.3)',
    files: { file: () => 'song' },
    build: ({ file, ...part }, context) => {
      const song = context.file('song', file, context.spanOf('file'));
      return withinBudget(context.span, () => patternOfSong(song, part, context));
    },
  }),
};
