import { point } from '../../graph/point';
import type { Clip } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { MAX_SAMPLED, sampled } from '../instruments/sampler';
import { number, text } from '../parameters';

const sampledClips = (): Set<Clip> => new Set();

export default {
  sample: builtin({
    summary:
      'Plays a sound file each time that the gate opens, times the height of the gate, to its end. ' +
      'One channel is a number, and two are a point. With fade, a hit that is cut off fades out and does not click.',
    params: {
      file: text('file name'),
      gate: number(),
      rate: number({ default: 1 }),
      from: number({ default: 0, unit: 'seconds' }),
      fade: number({ default: 0, unit: 'seconds', min: 0 }),
    },
    example:
      '// Drop a sound file named drums.wav on the page.\nsample("drums.wav", gate("x ~ x x"), rate: 1.5)',
    files: { file: () => 'sound' },
    build({ file, ...playing }, { file: open, once, spanOf }) {
      const clip = open('sound', file, spanOf('file'));
      const channels = clip.channels.slice(0, 2);
      const clips = [...once(sampledClips).add(clip)];
      const size = clips.reduce(
        (sum, each) => sum + Math.min(each.channels.length, 2) * each.channels[0]!.length,
        0,
      );
      if (size > MAX_SAMPLED)
        throw new CompileError(
          spanOf('file'),
          `With this file, sample holds ${size.toLocaleString('en')} samples of sound, and the limit is ${MAX_SAMPLED.toLocaleString('en')}: ` +
            '43 seconds of stereo at 48 kHz. Trim the file, or play it whole with audio.',
        );
      const [x, y] = sampled({ ...clip, channels }, playing);
      return y ? point(x!, y) : x!;
    },
  }),
};
