import { abs, lerp, max, mul } from '../../graph/arithmetic';
import { point, type Shape } from '../../graph/point';
import { type Clip, type InputChannel, make, type Signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { remainder, remember } from '../kernels/state';
import { fixed, number, optional, shape, text } from '../parameters';

const input = (feed: InputChannel): Signal => make({ kind: 'input', feed });

function shapeOf(clip: Clip, loops: boolean): Shape {
  const [x, y, third, green, blue] = clip.channels.map((_, channel) => input({ clip, channel, loops }));
  if (!y) return x!;
  if (clip.channels.length === 5) return { ...point(x!, y), r: third!, g: green!, b: blue!, coloured: true };
  return point(x!, y, clip.channels.length === 3 ? third : undefined);
}

export default {
  audio: builtin({
    summary:
      'Plays a sound file from t = 0. One channel is a number, two are a point, a third is z, and five are X, Y ' +
      'and colour. With channel, counted from 0, it is that one alone.',
    params: { file: text('file name'), channel: optional(fixed()), loop: fixed(1) },
    example: '// Drop a sound file named song.wav on the page.\naudio("song.wav") |> spin(0.1)',
    files: { file: () => 'sound' },
    build({ file, channel, loop }, { file: open, spanOf }) {
      const clip = open('sound', file, spanOf('file'));
      if (channel === undefined) return shapeOf(clip, loop !== 0);
      if (clip.channels[channel]) return input({ clip, channel, loops: loop !== 0 });
      const { length } = clip.channels;
      const has = length === 1 ? 'only channel 0' : `channels 0 to ${length - 1}`;
      throw new CompileError(spanOf('channel'), `There is no channel ${channel}: "${file}" has ${has}.`);
    },
  }),
  mic: builtin({
    summary:
      'The microphone or line input, left as X and right as Y. It is silent until you let the page listen.',
    params: {},
    example: 'circle(110) * (0.5 + mic().x)',
    build: () => point(input({ channel: 0, loops: false }), input({ channel: 1, loops: false })),
  }),
  follow: builtin({
    summary:
      'How loud a signal is: the height of its peaks, smoothed. For a point it is the larger of X and Y.',
    params: {
      signal: shape(),
      attack: number({ default: 0.01, unit: 'seconds', min: 0 }),
      release: number({ default: 0.1, unit: 'seconds', min: 0 }),
    },
    example: 'level = follow(sine(220) * (beat % 1 < 0.25))\ncircle(110) * (0.3 + 0.6 * level)',
    build({ signal: given, attack, release }) {
      const size = given.type === 'number' ? abs(given) : max(abs(given.x), abs(given.y));
      const peak = remember('peak', (last) => max(size, mul(last, remainder(release))));
      return remember('follow', (last) => lerp(peak, last, remainder(attack)));
    },
  }),
};
