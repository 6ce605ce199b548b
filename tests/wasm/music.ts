// Random patches with voices, patterns, filters, envelopes and sections.
import fc from 'fast-check';
import { between, oneOf, text } from './programs';

/** At 1,875 bpm and 48 kHz a beat is twelve blocks, so that steps fall on the blocks' edges. */
const tempo = oneOf('1875', '937.5', '1313', '444', 'slider(900, 300, 2000)', '800 + 300 * sine(3)');
const tune = oneOf(
  '"c3 e3 g3 b3"',
  '"c3 ~ [e3 g4] <a2 f4>"',
  '"[c3,e3,g3] ~ d4"',
  '"a2*3 c4?"',
  '"c4(3,8)"',
  '"<c3 d3 e5>"',
);
const level = between(0.1, 0.9);
const brief = fc.oneof(between(0.0001, 0.02), text`slider(${between(0.001, 0.02)}, 0, 0.02)`);

const { step, sound } = fc.letrec<Record<'ramp' | 'step' | 'gate' | 'voice' | 'sound', string>>((tie) => {
  const [ramp, step, gate, voice, sound] = [
    tie('ramp'),
    tie('step'),
    tie('gate'),
    tie('voice'),
    tie('sound'),
  ];
  const depth = { depthIdentifier: 'music', maxDepth: 3, depthSize: 'large' } as const;
  const envelope = fc.oneof(
    text`env(g, ${brief}, ${brief})`,
    text`adsr(g, ${brief}, ${brief}, ${level}, ${brief})`,
  );
  const cutoff = fc.oneof(between(200, 9000), text`f * ${between(1, 5)}`, text`(300 + 3000 * ${envelope})`);
  const wave = text`${oneOf('saw', 'tri', 'sine', 'pulse')}(f)`;
  return {
    ramp: fc.oneof(
      depth,
      oneOf('beat', 'bar', 'progress', '(3 - beat)', '(beat * 40)'),
      text`(${ramp} ${oneOf('+', '-', '*')} ${step})`,
      text`(${ramp} / ${level})`,
      text`(${ramp} % ${level})`,
      text`${oneOf('fract', 'abs', 'sin', '-')}(${ramp})`,
      text`${oneOf('min', 'max')}(${ramp}, ${between(0, 9)})`,
      text`(${ramp} - ${ramp})`,
      text`(if ${gate} then ${ramp} else ${ramp})`,
    ),
    gate: fc.oneof(
      depth,
      text`gate(${tune}, ${level})`,
      text`(fract(${ramp}) < ${level})`,
      oneOf('pulse(37)'),
    ),
    step: fc.oneof(
      depth,
      oneOf('slider(0.5, 0, 1)', 'seq("0.1 0.7 ~ -0.4")'),
      gate,
      text`sin(floor(${ramp}))`,
      text`(${step} ${oneOf('+', '*')} ${step})`,
      text`feedback(p => if ${gate} then ${step} else p)`,
      text`feedback(p => min(p + 0.001, ${step}))`,
      text`feedback(p => ${gate} - p) / 999`,
    ),
    voice: fc.oneof(
      text`(f, g) => ${oneOf('lowpass', 'highpass', 'bandpass')}(${wave}, ${cutoff}, q: ${between(0.5, 4)}) * ${envelope}`,
      text`(f, g) => lowpass(lowpass(${wave}, ${cutoff}), 3000) * smooth(g, ${brief})`,
      text`(f, g) => feedback(p => sin(p + ${wave}) * ${level}) * ${envelope}`,
      // This meets an infinity in one voice at a time.
      text`(f, g) => tanh(lowpass(${wave} / (g < 0.5), ${cutoff}))`,
    ),
    sound: fc.oneof(
      depth,
      text`(${voice})(seq(${oneOf('"c3 e4 ~ g2"', '"110 <220 3000>"')}), ${gate})`,
      text`play(${tune}, ${voice}, voices: ${fc.integer({ min: 3, max: 7 })}) / 3`,
      text`play(${tune} |> ${oneOf('add(slider(2, 0, 12))', 'velocity(0.6 + 0.3 * sine(5))')}, ${voice}, voices: 3) / 3`,
      step,
      text`fract(${ramp})`,
      text`(${sound} ${oneOf('+', '*')} ${sound})`,
      text`env(${sound} > 0.2, ${brief})`,
      text`echo(${sound}, ${between(0.0014, 0.02)})`,
      text`reverb(${sound})`,
      text`arrange([${sound}, ${sound}], ${oneOf('0.25', '[0.5, 0.3]', '[0.01, 1]')}, loop: ${oneOf('0', '1')})`,
    ),
  };
});

export const music = fc.oneof(
  text`bpm = ${tempo}\nx = ${sound}\ny = ${sound}`,
  text`bpm = ${tempo}\nlowpass((${sound}, ${step}), 2000) & brightness(circle(), ${step})`,
);
