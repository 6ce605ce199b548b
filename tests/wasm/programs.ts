// Random patches.
import fc from 'fast-check';

export const between = (low: number, high: number) =>
  fc.integer({ min: 1, max: 9972 }).map((k) => `(${Number((low + ((high - low) * k) / 9973).toFixed(5))})`);

/** A tagged template whose gaps are arbitraries. */
export const text = (pieces: TemplateStringsArray, ...gaps: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...gaps).map((fillings) => String.raw({ raw: pieces }, ...fillings));
export const oneOf = fc.constantFrom;

/** Every number stays within a few units, and no operation is asked to work at a pole. */
export const { shape: shapes, number: numbers } = fc.letrec<{ shape: string; number: string; hertz: string }>(
  (tie) => {
    const [n, shape, hertz] = [tie('number'), tie('shape'), tie('hertz')];
    const depth = { depthIdentifier: 'patch', maxDepth: 4, depthSize: 'xlarge' } as const;
    const steady = fc.oneof(between(20, 900), between(-300, -20), text`slider(${between(20, 900)}, 0, 1000)`);
    const level = between(-1, 1);
    const whole = fc.integer({ min: 2, max: 7 });
    const clock = oneOf('t', 'beat', '(t - beat)', '(t - 0.3)', 'abs(t - 0.001)');
    return {
      hertz: fc.oneof(depth, steady, steady, text`(${steady} + ${between(1, 15)} * tanh(${n}))`),
      number: fc.oneof(
        depth,
        fc.oneof(
          level,
          oneOf('u', 't', 'beat', 'noise()', 'noise(seed: 3)', 'sine()', 'saw()', 'samplerate / 96000'),
          text`slider(${level}, -1, 1)`,
          text`${oneOf('sine', 'cosine', 'saw', 'tri', 'pulse', 'ramp', 'lfo')}(${steady})`,
          text`sin(2pi * ${steady} * t + ${level})`,
          text`fract(${steady} * t)`,
          text`(x => x - ${oneOf('floor', 'round')}(x))(${steady} * t + ${level})`,
          text`sum(1..5, k => cos(2pi * ${steady} * k * t + ${level} * k) * ${level} / k)`,
        ),
        text`${oneOf('sine', 'cosine', 'tri', 'lfo')}(${hertz})`,
        text`(${n} ${oneOf('+', '-', '*')} ${n})`,
        text`${oneOf('sin', 'cos', 'fract')}((${steady} ${oneOf('+', '-', '*')} ${n}) * ${clock} / ${oneOf('3', '(2 + u)')} + ${n})`,
        text`sin(if ${n} < ${level} then ${steady} * ${clock} else -${clock} * ${steady} * floor(3 * u))`,
        text`((${steady} * ${clock} + ${level}) % ${fc.oneof(between(0.2, 1), text`slider(${between(0.2, 1)}, 0, 1)`)})`,
        text`(${n} / (1.5 + sin(${n})))`,
        text`(${n} % ${between(0.2, 1)})`,
        text`${oneOf('sin', 'cos', 'tanh', 'atan', 'abs', 'floor', 'ceil', 'round', 'fract', '-')}(${n})`,
        text`${oneOf('exp', 'sinh', 'cosh', 'tan', 'asin', 'acos')}(0.8 * sin(${n}))`,
        text`${oneOf('log', 'log2', 'log10', 'sqrt')}(0.3 + abs(${n}))`,
        text`((1.5 + sin(${n})) ^ cos(${n}))`,
        text`${oneOf('min', 'max')}(${n}, ${n})`,
        text`clamp(${n}, ${between(-3, 0)}, ${between(0, 3)})`,
        text`atan2(${n}, ${oneOf('2', '-2')} + sin(${n}))`,
        text`(if ${n} ${oneOf('<', '<=', '>', '>=')} ${level} then ${n} else ${n})`,
        text`[${n}, ${n}, ${n}][3 * ${n} + 0.123]`,
        text`[0.1, -0.7, 0.4, 0.9, -0.2, 0.5][4 * ${n} + 0.123]`,
        text`feedback(p => ${between(-0.7, 0.7)} * ${oneOf('p', 'sin(p)', 'tanh(p)', 'delay(p, 0.3ms)')} + ${n} / 2)`,
        text`feedback(p => sine(${steady} + 9 * p))`,
        text`delay(${n}, ${between(0.0001, 0.004)}, feedback: ${between(-0.5, 0.5)})`,
        text`delay(sine(${steady}), 2ms + 0.1ms * sin(${n}))`,
        text`(${shape}).${oneOf('x', 'y')}`,
      ),
      shape: fc.oneof(
        depth,
        oneOf(
          'circle()',
          'square()',
          'triangle()',
          'line(a, b)',
          'lissajous(3, 2.01)',
          'path([a, b, c, d, (0, 0.9), (0, 0)])',
        ),
        text`(${n}, ${n})`,
        text`${oneOf('circle', 'square', 'triangle')}(${hertz})`,
        text`sum(1..6, k => circle(${steady} * k) / k / 2)`,
        text`polygon(${whole}, ${steady})`,
        text`(${shape} + ${shape})`,
        text`(${shape} * ${n})`,
        text`(${shape} & ${shape})`,
        text`(${shape} & ${shape} & ${shape})`,
        text`repeat(${whole}, i => ${shape} / (i + 1))`,
        text`draw(map(0..5, k => lissajous(k, ${whole}) * k / 5 + (${level}, k / 9)))`,
        text`path(map(1..${whole}, k => (cos(k), sin(k))))`,
        text`lowpass(${shape}, ${between(200, 9000)})`,
        text`${oneOf('lowpass', 'highpass', 'bandpass')}(${shape}, 4000 + 3900 * sin(${n}), q: ${between(0.5, 3)})`,
        text`(${shape} * sin(floor(${between(100, 900)} * beat + ${level})))`,
        text`echo(${shape}, ${between(0.0014, 0.005)})`,
        text`repeat(2, i => spin(${shape}, i + 0.3))`,
        text`at(${shape}, ${hertz})`,
        text`${oneOf('rotate', 'spin')}(${shape}, ${n}, axis: ${oneOf('"x"', '"y"', '"z"')})`,
        text`perspective(tanh(${shape}), 40deg)`,
        text`mix(${shape}, ${shape}, 0.5 + 0.4 * sin(${n}))`,
        text`brightness(${shape}, ${n})`,
        text`color(${shape}, ${n}, 0.5, ${n})`,
        text`(if ${n} < ${level} then ${shape} else ${shape})`,
        text`feedback(p => mix(p, ${shape}, ${between(0.05, 0.9)}))`,
        text`feedback(p => (p.y / 2 + ${n}, ${n}))`,
        text`delay(${shape}, 1ms)`,
      ),
    };
  },
);

/** Formulas that magnify rounding: poles, roots, high powers, and large numbers that cancel. */
export const { formula: steepFormulas } = fc.letrec<{ formula: string }>((tie) => {
  const n = tie('formula');
  const [level, hertz] = [between(-1, 1), between(20, 300)];
  const small = oneOf('1e-2', '1e-3', '1e-4', '1e-6');
  const large = oneOf('50', '1e3', '1e5');
  const withX = (...bodies: string[]) => text`(x => ${oneOf(...bodies)})(${n})`;
  return {
    formula: fc.oneof(
      { depthIdentifier: 'formula', maxDepth: 3, depthSize: 'xlarge' },
      fc.oneof(
        oneOf('u', '(2 * u - 1)', 'sine()', 'noise()', '(40 * t)', 'square().x'),
        text`${oneOf('sine', 'cosine', 'tri', 'ramp')}(${hertz})`,
        text`(u - slider(${between(0, 1)}, 0, 1))`,
        text`sum(1..5, k => sine(${hertz} * k) / 3)`,
      ),
      text`(${n} ${oneOf('+', '-', '*', '/')} ${n})`,
      text`(${level} / (${n} - ${level}))`,
      text`(${small} / (${n} ^ 2 + ${small}))`,
      text`${oneOf('sin', 'cos', 'tan', 'tanh', 'atan', 'fract')}(${oneOf('1', '7', '300')} * ${n})`,
      text`${oneOf('sin', 'tanh')}(1 / (${n} - ${level}))`,
      text`${oneOf('sqrt', 'log', 'log2', 'log10')}(${oneOf('abs', '1 + sin', '1 - cos')}(${n}))`,
      text`${oneOf('asin', 'acos')}(${oneOf('sin', 'cos', 'tanh')}(${n}))`,
      text`(abs(${n}) ^ ${fc.oneof(between(-2, 1), between(20, 200), n)})`,
      text`(${oneOf('sin', 'cos')}(${n}) ^ ${oneOf('64', '1000')})`,
      text`((1 + ${small} * sin(${n})) ^ ${large})`,
      text`exp(-${large} * ${n} ^ 2)`,
      text`atan2(${n}, ${n})`,
      text`(${n} % (${small} + abs(${n})))`,
      text`length((${large} * ${n}, ${n}))`,
      text`(k => (${n} + k) - k)(${large})`,
      text`(k => ((1 + ${n} / k) - 1) * k)(${large})`,
      text`smoothstep(0.1, 0.1 + ${small}, ${n})`,
      text`${oneOf('lowpass', 'highpass')}(${n}, 2000)`,
      text`integrate(p => tanh(${n}) - p, 0, 3000)`,
      withX(
        '(1 - cos(x)) / x ^ 2',
        'sin(x) / x',
        '(exp(x) - 1) / x',
        'log(1 + abs(x)) / x',
        '(x - sin(x)) / x ^ 3',
      ),
      withX('tanh(x) / x', 'sinh(x) / x', '(x - 0.5) / (x - 0.5001)', 'x / length((x, 1e-4))'),
    ),
  };
});
