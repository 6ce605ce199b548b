/** One item of the reference. */
export interface ReferenceItem {
  /** What it is called in words. */
  readonly name: string;
  /** How it is written. */
  readonly usage: string;
  readonly summary: string;
  /** A whole patch. */
  readonly example: string;
  /** A line for each. */
  readonly parameters?: readonly string[];
  /** The operators or units that it explains. */
  readonly signs?: readonly string[];
}

/** Loosest first. */
export const OPERATORS: readonly ReferenceItem[] = [
  {
    name: 'function',
    usage: 'k => value',
    signs: ['=>'],
    summary: 'A function written in place. With several parameters: (p, q) => value.',
    example: 'repeat(4, k => square() * (k + 1) / 5)',
  },
  {
    name: 'choice',
    usage: 'if c then p else q',
    signs: ['if', 'then', 'else'],
    summary: 'Chooses at every sample: q where c is 0, and p elsewhere.',
    example: 'if fract(beat / 2) < 0.5 then circle() else triangle()',
  },
  {
    name: 'pipe',
    usage: 'shape |> call()',
    signs: ['|>'],
    summary: 'Gives everything on its left to the call on its right, as the first argument.',
    example: 'square() |> scale(0.6) |> spin(0.1)',
  },
  {
    name: 'join',
    usage: 'p & q',
    signs: ['&'],
    summary: 'Draws both. Each shape gets an equal slot of the cycle, and the jumps between them are dark.',
    example: 'circle() * 0.9 & triangle() * 0.9',
  },
  {
    name: 'logic',
    usage: 'p or q, p and q, not p',
    signs: ['or', 'and', 'not'],
    summary: '1 for true and 0 for false. Any number but 0 counts as true.',
    example: 'circle() |> brightness(u < 0.25 or u > 0.5)',
  },
  {
    name: 'compare',
    usage: '<  <=  >  >=  ==  !=',
    signs: ['<', '<=', '>', '>=', '==', '!='],
    summary: '1 where the comparison holds, and 0 elsewhere.',
    example: 'circle() |> brightness(fract(12 * u) < 0.5)',
  },
  {
    name: 'range',
    usage: '1..8',
    signs: ['..'],
    summary: 'The list that counts from one number to the other, with both ends.',
    example: '3..6 |> map(n => polygon(n) * n / 6) |> draw',
  },
  {
    name: 'add and subtract',
    usage: 'p + q, p - q',
    signs: ['+', '-'],
    summary: 'Adds or subtracts signals: the sounds mix, and one shape is carried along the other.',
    example: 'circle(880) * 0.2 + triangle(55) * 0.7',
  },
  {
    name: 'multiply and divide',
    usage: 'p * q, p / q',
    signs: ['*', '/'],
    summary: 'Points go component by component, and a number goes to every component: so it scales a shape.',
    example: 'circle(440) * (0.9, 0.5) * ramp(55)',
  },
  {
    name: 'remainder',
    usage: 'p % q',
    signs: ['%'],
    summary: 'What is left after dividing: the modulo. It has the sign of q.',
    example: 'polygon(3 + floor(beat) % 4)',
  },
  {
    name: 'power',
    usage: 'p ^ q',
    signs: ['^'],
    summary: 'Raises p to the power q. It binds tightest of all, so -2 ^ 2 is -4.',
    example: 'circle() ^ 3',
  },
];

export const UNIT_NOTES: readonly ReferenceItem[] = [
  {
    name: 'frequency',
    usage: '440Hz, 2kHz',
    signs: ['Hz', 'kHz'],
    summary: 'A frequency, counted in hertz: cycles a second.',
    example: 'circle(100Hz) * 0.7 + circle(1.2kHz) * 0.15',
  },
  {
    name: 'time',
    usage: '2s, 250ms',
    signs: ['s', 'ms'],
    summary: 'A length of time, counted in seconds.',
    example: '(sine(110), delay(sine(110), 1ms))',
  },
  {
    name: 'angles',
    usage: '90deg, 90°, 0.25turn, 2pi',
    signs: ['deg', '°', 'turn', 'turns', 'pi', 'π'],
    summary: 'An angle, counted in radians. A whole turn is 360 degrees, or 2π.',
    example: 'square() * 0.6 |> rotate(45deg)',
  },
  {
    name: 'decibels',
    usage: '-6dB',
    signs: ['dB'],
    summary: 'A level in decibels, as a factor to multiply by. Every 6 dB less is about half the size.',
    example: 'circle() & circle() * -6dB & circle() * -12dB',
  },
  {
    name: 'notes',
    usage: 'A4, C#3, Eb2',
    summary: 'The pitch of a note in hertz, in equal temperament. A4 is 440.',
    example: '(sine(A2), sine(E3))',
  },
];

export const WRITING: readonly ReferenceItem[] = [
  {
    name: 'define',
    usage: 'name = value, name(p, q) = value',
    summary:
      'Names a value or a function, anywhere in the patch. Each line that is not a definition is drawn.',
    example: 'ring(size) = circle() * size\nring(0.9)\nring(0.5)',
  },
  {
    name: 'axes',
    usage: 'x = left, y = right',
    summary: 'If nothing else is drawn, x is the left speaker and y the right.',
    example: 'x = sine(220)\ny = sine(330.2)',
  },
  {
    name: 'point',
    usage: '(x, y), (x, y, z), p.x',
    summary: 'A place for the beam: Y is up, and z is toward you. A point that moves is a shape.',
    example: 'p = circle()\n(p.x, p.x * p.y)',
  },
  {
    name: 'list',
    usage: '[1, 2, 3], list[i]',
    summary: 'Values in a row. The index counts from 0, wraps round, and may be a signal.',
    example: 'sides = [3, 4, 6]\npolygon(sides[floor(beat)])',
  },
  {
    name: 'pattern',
    usage: '"c ~ [e g] <a b>"',
    summary:
      'Text that shares a bar among its steps: ~ is a rest, [ ] is one step, < > gives one in each bar, "," plays layers at once, ' +
      '"." parts groups, and {a b c}%4 plays four steps to the bar. With if or list[i], a signal chooses between patterns.',
    example: 'play("c2 [~ g2], {c e g}%4", (f, g) => circle(f) * env(g) * 0.3)',
  },
  {
    name: 'pattern marks',
    usage: '"c*2 e/2 g@3 a!2 b? c(3,8) c|e bd:1 0 .. 3"',
    summary:
      'After a step of a pattern: * is faster, / slower, @ longer, ! repeated, ? dropped by chance, and (3,8) three hits in eight. ' +
      '"|" chooses by chance, ":" names a variant, and ".." counts.',
    example: 'play("[0 .. 3]@2 7(3,8) [4|5]*2?", (f, g) => circle(f) * env(g) * 0.3, scale: "A2 minor")',
  },
  {
    name: 'named argument',
    usage: 'call(name: value)',
    summary: 'Any argument can be given by name, so that those before it may be left out.',
    example: '(sine(), sine(phase: 60deg))',
  },
  {
    name: 'comment',
    usage: '// line, /* span */',
    summary: 'Words for people. Comment a line out to mute it.',
    example: 'circle()\n// square()',
  },
];
