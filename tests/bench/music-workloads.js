// Voices and a reverb, each as a patch and as the same algorithm in Faust.
import { BLOCK, RATE } from './measure.js';

const VOICES = 16;
/** Samples in a sixteenth note. It is whole blocks, so that Faust's voices can be played by their controls, as its hosts play them. */
const STEP = 48 * BLOCK;
/** Steps that a note is held for. Its tail then rings until its voice is taken again. */
const HELD = 6;
/** Hertz: two bars of sixteenths. */
const TUNE = Array.from(
  { length: 2 * VOICES },
  (_, i) => Math.round(110 * 2 ** (((7 * i) % 29) / 12)) + 0.37,
);

const playing = (voice) => `
  bpm = ${(60 * RATE) / (4 * STEP)}
  voice(f, g) = ${voice}
  sound = play("${TUNE.join(' ')}" |> slow(2) |> legato(${HELD}), voice, voices: ${VOICES}) / ${VOICES}
  (sound, sound)`;

/** Sets the controls of Faust's voices for the block that starts at a sample. The voices take the notes in turn. */
function conduct(set, sample) {
  // Before its first note, a voice has that note's frequency.
  if (sample === 0) TUNE.slice(0, VOICES).forEach((hertz, voice) => set(`f${voice}`, hertz));
  if (sample % STEP !== 0) return;
  const step = sample / STEP;
  set(`f${step % VOICES}`, TUNE[step % TUNE.length]);
  set(`g${step % VOICES}`, 1);
  if (step >= HELD) set(`g${(step - HELD) % VOICES}`, 0);
}

/**
 * The sawtooth that a B-spline smooths, the envelope that retriggers from where it is, and the state-variable filter.
 * Faust turns `x * x` into a call to JavaScript's `pow`, which would make it six times as slow, and its `max` is slower than a choice.
 */
const faustVoices = (voice) => `
  above(x, least) = select2(x > least, least, x);
  saw(f) = 2 * p - 1 + 2 * (residue(p / step) - residue((1 - p) / step)) with {
    p = (+(f / ma.SR) : \\(x).(x - floor(x))) ~ _ : mem;
    step = max(f / ma.SR, 1e-9);
    square(x) = x * abs(x);
    fourth = square : square;
    residue(d) = (fourth(above(2 - d, 0)) - 4 * fourth(above(1 - d, 0))) / 24;
  };
  adsr(g) = level ~ _ with {
    left = (\\(last).(g * select2(g > g', above(last - 1, 0), 0.01 * ma.SR))) ~ _;
    kept = select2(g > 0, ba.tau2pole(0.15), ba.tau2pole(0.1));
    level(last) = select2(left > 0, 0.7 * g + (last - 0.7 * g) * kept, last + (1 - last) / above(left, 1));
  };
  lowpass(gain, q, x) = tick ~ (_, _) : !, !, _ with {
    tick(first, second) = 2 * band - first, 2 * low - second, low with {
      band = (first + gain * (x - second)) / (1 + gain * (gain + 1 / q));
      low = second + gain * band;
    };
  };
  warp(cutoff) = tan(ma.PI * cutoff / ${RATE});
  voice(f, g) = ${voice};
  process = sum(i, ${VOICES}, voice(nentry("f%i", 0, 0, 20000, 0.01), button("g%i"))) / ${VOICES} <: _, _;`;

const FAUST_REVERB = `
  line(seconds, kept) = (+ : de.fdelay(4096, seconds * ${RATE} - 1)) ~ *(kept) : mem;
  comb(seconds) = line(seconds, kept) * sqrt(1 - kept ^ 2) with { kept = 10 ^ (-3 * seconds / 2); };
  diffuse(seconds) = _ <: 0.51 * line(seconds, 0.7) - 0.7 * _;
  room(wider) = _ <: comb(0.0313 + wider) - comb(0.0371 + wider) + comb(0.0419 + wider) - comb(0.0467 + wider)
    : *(0.5) : diffuse(0.0053) : diffuse(0.0017);
  blend(wider) = _ <: 0.8 * _ + 0.2 * room(wider);
  process = os.quadosc(220) : 0.4 * _, 0.4 * _ : blend(0), blend(0.0009);`;

/** `faust` has each way to write it, by name. */
export const MUSIC = {
  voices: {
    title: '16 voices, fixed filter',
    patch: playing('lowpass(saw(f), 1200, q: 2) * adsr(g)'),
    faust: {
      'its own filter': faustVoices('(saw(f) : fi.svf.lp(1200, 2)) * adsr(g)'),
      'filter written out': faustVoices('lowpass(warp(1200), 2, saw(f)) * adsr(g)'),
    },
    conduct,
  },
  swept: {
    title: '16 voices, swept filter',
    patch: playing('(level => lowpass(saw(f), 300 + 3000 * level, q: 2) * level)(adsr(g))'),
    faust: {
      'its own filter': faustVoices('(saw(f) : fi.svf.lp(300 + 3000 * adsr(g), 2)) * adsr(g)'),
      // Faust's own tan calls out to JavaScript.
      'tan from a table': faustVoices(
        'lowpass(ba.tabulate(0, warp, 1024, 0, 4000, 300 + 3000 * adsr(g)).lin, 2, saw(f)) * adsr(g)',
      ),
    },
    conduct,
  },
  reverb: {
    title: 'A reverb',
    patch: 'circle(220) * 0.4 |> reverb(2s)',
    faust: { 'de.fdelay': FAUST_REVERB },
  },
};
