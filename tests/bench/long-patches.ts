/** The voices of a long patch: a frequency, a level, the rate of a tremolo and an angle. */
export function voicesIn(lines: number) {
  const count = Math.floor((lines - 2) / 4);
  return Array.from({ length: count }, (_, i) => ({
    hertz: 55 * (i + 1),
    level: Number((0.4 / (i + 1) ** 1.5).toPrecision(3)),
    rate: Number((0.1 + i / 50).toFixed(2)),
    degrees: (i * 35) % 360,
  }));
}

/** A patch of about that many lines, four to a voice, all of which are heard. */
export function longPatch(lines: number): string {
  const voices = voicesIn(lines).map(({ hertz, level, rate, degrees }, i) =>
    [
      `pitch${i} = ${hertz} + 2 * sine(${rate})`,
      `level${i} = ${level} * lfo(${rate}, 0.5, 1)`,
      `ring${i} = circle(pitch${i}) * level${i} |> rotate(${degrees}deg)`,
      `mix${i} = ${i === 0 ? '' : `mix${i - 1} + `}ring${i}`,
    ].join('\n'),
  );
  return ['// Rings upon rings.', ...voices, `mix${voices.length - 1} * 0.9`].join('\n');
}

/** The voice that is half way down a long patch. */
export const middleVoice = (lines: number) => voicesIn(lines).length >> 1;

/** What that voice's pitch becomes as keys are pressed at its end: two digits are typed, and then they are erased. */
export const middlePitch = (count: number) => ['31', '317', '3172', '317'][count % 4];
