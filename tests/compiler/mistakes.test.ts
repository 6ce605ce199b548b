import { expect, test } from 'vitest';
import { compile, PatchError } from '../../src';

const LOOPS = 'There are no loops. Use repeat(4, i => …) to draw copies, or sum(1..4, k => …) to add.';
const PRINTING =
  'Nothing is printed. To see a value, hover over it in the editor, or draw it on a line of its own.';

/** A patch with the fault marked «so», the message, and the patch after the fix if one is offered. */
const MISTAKES = [
  ['«cirlce»(440)', 'There is no "cirlce". Did you mean "circle"?', 'circle(440)'],
  ['«Circle»(440)', 'There is no "Circle". Did you mean "circle"?', 'circle(440)'],
  ['sin(«3t»)', 'To multiply, write 3 * t.', 'sin(3 * t)'],
  ['«Math.sin»(t)', 'There is no "Math" here. Write just "sin".', 'sin(t)'],
  ['sin(«PI» * t)', 'There is no "PI". Did you mean "pi"?', 'sin(pi * t)'],
  ['u «**» 2', 'A power is written "^", not "**".', 'u ^ 2'],
  [
    'circle(440) * «size»',
    'There is no "size". Define it, or make it a slider.',
    'size = slider(0.5, 0, 1)\ncircle(440) * size',
  ],
  [
    'x = «square(100)»',
    'x must be a number, but this is a point. "square" is a shape; the wave is "pulse".',
    'x = pulse(100)',
  ],
  [
    'sine(«square()»)',
    'The freq of sine must be a number, but this is a point. "square" is a shape; the wave is "pulse".',
    'sine(pulse())',
  ],
  ['circle«(»440', 'This "(" is never closed. Add a ")".', 'circle(440)'],
  ['circle(440)«)»', 'This ")" closes nothing.', 'circle(440)'],
  ['draw([circle(), square()«)»)', 'A "[" is closed by "]", not ")".', 'draw([circle(), square()])'],
  ['circle «440»', 'Brackets or an operator are missing: circle(440) calls, and circle * 440 multiplies.'],
  [
    '«circle»',
    'What is drawn must be a number or a shape, but this is a function. Call it: circle(…).',
    'circle()',
  ],
  ['circle() «+»', 'A value is missing after "+".'],
  ['circle() «square»()', 'An operator is missing before "square": "+" adds shapes, "&" draws both.'],
  ['circle(«440 Hz»)', 'This is written 440Hz.', 'circle(440Hz)'],
  ['circle(«440hz»)', 'This is written 440Hz.', 'circle(440Hz)'],
  ['rotate(square(), «90 degrees»)', 'This is written 90deg.', 'rotate(square(), 90deg)'],
  ['«let» r = 0.5', '"let" is not needed here. Leave it out.', 'r = 0.5'],
  ['«function» f(x)', 'A function needs no "function". Write it as f(p) = p * 2.'],
  ['«for» i in 1..4', LOOPS],
  [
    'circle()«.scale»(0.5)',
    'To pass a shape to scale, write "|>" in place of the dot.',
    'circle() |> scale(0.5)',
  ],
  ['circle() «|» scale(0.5)', 'Passing a shape on is written "|>", not "|".', 'circle() |> scale(0.5)'],
  ['circle() |> «0.5»', 'After "|>" comes a call, such as scale(0.5).'],
  ['circle() «|>»', 'After "|>" comes a call, such as scale(0.5).'],
  ['sine(freq«=»440)', 'A named argument takes a colon: freq: …', 'sine(freq:440)'],
  ['sine(440, «phse»: 1)', 'sine has no "phse". Did you mean "phase"?', 'sine(440, phase: 1)'],
  ['sine(440, 0, «1»)', 'This is one argument too many for sine. It is called as sine(freq?, phase: 0).'],
  ['sine(freq: 1, «freq»: 2)', 'The freq of sine is given twice.'],
  ['«line(a)»', 'line needs its "to". It is called as line(from, to, freq?).'],
  ['polygon(«1»)', 'The n of polygon must be 2 or more, but it is 1.'],
  ['rotate(square(), 1, axis: «"w"»)', 'The axis of rotate must be "x", "y" or "z", not "w".'],
  [
    'rotate(square(), 1, axis: «y»)',
    'The axis of rotate goes in quotes: "y".',
    'rotate(square(), 1, axis: "y")',
  ],
  ['rotate(square(), 1, axis: «"y)»', 'This text is never closed. End it with a " on the same line.'],
  ['«if» u < 0.5 then 1', 'This "if" has no "else". Write: if c then p else q.'],
  ['if u «=» 0.5 then 1 else 0', 'To compare, write "==".', 'if u == 0.5 then 1 else 0'],
  ['u < 0.5 «?» 1 : 0', 'A choice is written: if c then p else q.'],
  ['u > 0 «&&» u < 1', 'Both being true is written "and", not "&&".', 'u > 0 and u < 1'],
  ['r = 1\n«r» = 2', '"r" is already defined. A name has one value: choose another.'],
  ['r = «r» + 1', '"r" is used in its own definition. For its last sample, use feedback(prev => …).'],
  ['p = q\nq = «p»', '"q" needs "p", which needs "q". Break the circle.'],
  ['r «+=» 1', 'A name is defined once and never changes. Give the result a new name.'],
  ['x = 0«,»5', 'A comma belongs in brackets: (x, y) is a point. Decimals take a dot: 0.5.'],
  ['«(1, 2, 3, 4)»', 'A point has two or three numbers, but this has 4. A list takes square brackets.'],
  ['«()»', 'These brackets are empty. A point is written (x, y).'],
  [
    '«[0.5, 0.5]»',
    'What is drawn must be a number or a shape, but this is a list. Use draw(list), sum(list) or map(list, k => …). A point has round brackets.',
  ],
  ['«2»(u + 1)', 'This is not a function. To multiply, write "*" before the bracket.', '2 * (u + 1)'],
  [
    '«(u + 1)»(u - 1)',
    'This is not a function. To multiply, write "*" before the bracket.',
    '(u + 1) * (u - 1)',
  ],
  ['tau «u»', 'Brackets or an operator are missing: tau(u) calls, and tau * u multiplies.'],
  ['«#» a comment', 'A comment is written "//", not "#".', '// a comment'],
  ['«/*» a comment', 'This comment is never closed. End it with "*/".'],
  ['sum(1..3, «circle()»)', 'The term of sum must be a function, such as k => value, but this is a point.'],
  ['sum(«3», k => k)', 'The list of sum must be a list, such as [1, 2, 3] or 1..8, but this is a number.'],
  [
    'repeat(3, «circle()»)',
    'The shape of repeat must be a function, such as i => shape, but this is a point.',
  ],
  ['repeat(3, «() => circle()»)', 'This function must take one value, as in k => …, but it takes 0.'],
  [
    '«map(1..3, k => circle() * k)»',
    'What is drawn must be a number or a shape, but this is a list. Use draw(list), sum(list) or map(list, k => …). A point has round brackets.',
  ],
  ['1..«2.5»', 'Each end of a range must be whole, but this is 2.5.'],
  [
    '1..«slider(3, 1, 8)»',
    'Each end of a range must be a fixed number, but this one can change while the patch plays.',
  ],
  [
    'slider(«sine()», 0, 1)',
    'The value of slider must be a fixed number, but this one can change while the patch plays.',
  ],
  ['slider(0.5, 1, «0»)', 'The max of slider must be above its min, 1, but it is 0.'],
  ['circle().«w»', 'There is no ".w". A point has .x, .y and .z.'],
  ['«sine()».x', 'What stands before ".x" must be a point, but this is a number.'],
  ['«"hello"»', 'What is drawn must be a number or a shape, but this is text.'],
  ['«pow»(u, 2)', 'There is no "pow". A power is written p ^ q.'],
  ['sine(«a4»)', 'There is no "a4". Did you mean "A4"?', 'sine(A4)'],
  ['sine(«H4»)', 'There is no "H4". Define it, or make it a slider.', 'H4 = slider(0.5, 0, 1)\nsine(H4)'],
  ['circle() * «rand»', 'There is no "rand". Did you mean "random"?', 'circle() * random(4)'],
  [
    'circle() + square()«.scale»(0.2)',
    'To pass a shape to scale, write "|>" in place of the dot.',
    'circle() + (square() |> scale(0.2))',
  ],
  ['«note»("c3 e3")', 'There is no "note". To play notes, write play("c e g", (f, g) => saw(f) * env(g)).'],
  [
    'drums("bd" |> every(4, «fast(2)»))',
    'every takes a function. Write p => p |> fast(2).',
    'drums("bd" |> every(4, p => p |> fast(2)))',
  ],
  [
    'drums("bd" |> sometimes(«degrade(0.3)»))',
    'sometimes takes a function. Write p => p |> degrade(0.3).',
    'drums("bd" |> sometimes(p => p |> degrade(0.3)))',
  ],
  [
    'drums(«stack("bd", "hh*2")»)',
    'stack takes one list. Put the patterns in square brackets.',
    'drums(stack(["bd", "hh*2"]))',
  ],
  [
    'drums("bd" |> «euclid(3, 8)»)',
    'euclid makes a rhythm. To strike a pattern with it, write struct(euclid(3, 8)).',
    'drums("bd" |> struct(euclid(3, 8)))',
  ],
  [
    'seq(«"c e"» + 12)',
    'Each side of "+" must be a number or a shape, but this is text. To add to the notes of a pattern, write |> add(12).',
  ],
  [
    'seq("<«Am» F>")',
    '"Am" is neither a number nor a note such as c, Eb2 or f#4. For chords, put the pattern in voicing(…) or chord(…).',
  ],
  [
    'sine«.range»(0.2, 1)',
    'There is no ".range". For a slow wave between two values, write lfo(rate, low, high).',
  ],
  ['«rand»()', 'There is no "rand". Did you mean "noise"?', 'noise()'],
  ['circle() * «{»1 + 2}', 'There are no braces. Group with ( ), and list with [ ].'],
  ['f(p) = p\nf(1, «2»)', 'This is one argument too many for f. It is called as f(p).'],
  ['sin(u)«²»', 'A square is written "^2", not "²".', 'sin(u)^2'],
  [
    'circle() + «screen(glow: 1)»',
    'Each side of "+" must be a number or a shape, but this is a screen statement. Put screen(…) on a line of its own.',
  ],
  [
    'screen(«0.5»)',
    'Each argument of screen needs a name. It takes look, view, phosphor, intensity, focus, persistence, glow, exposure and more.',
  ],
  ['delay(sine(), «-1»)', 'The time of delay must be 0 or more, but it is -1.'],
  ['circle() «&» ', 'A value is missing after "&".'],
  ['«if» = 3', '"if" is a word of the language, so it cannot be a name.'],
  ['circle(«,»)', 'A value is missing before ",".'],
  ['5«.»', 'After "." comes x, y or z, or the digits of a number.'],
  ['«np.sin»(t)', 'There is no "np" here. Write just "sin".', 'sin(t)'],
  ['sin «t»', 'Brackets or an operator are missing: sin(t) calls, and sin * t multiplies.'],
  ['circle(440) «🎉»', '"🎉" does not belong here.'],
  ['«sin»^2(t)', 'Each side of "^" must be a number or a shape, but this is a function. Call it: sin(…).'],
  ['x«(t) = sin(t)»', 'x must be a number, but this is a function. Leave out the brackets: x = …'],
  ['«|»u|', 'A size without its sign is written abs(p), not |p|.'],
  ['50«%»', 'A value is missing after "%".'],
  [
    'sine(440)\ncosine«(»440\ncircle()',
    'This "(" is never closed. Add a ")".',
    'sine(440)\ncosine(440)\ncircle()',
  ],
  ['sin(cos«(»t', 'This "(" is never closed. Add a ")".', 'sin(cos(t))'],
  ['draw([a «b» c])', 'A comma or an operator is missing before "b".', 'draw([a, b, c])'],

  // Loops.
  ['«for» (let i = 0; i < 5; i++) {\n  circle() * i\n}', LOOPS],
  ['«for» (const k of [1, 2]) circle(k)', LOOPS],
  ['«for» i in range(4):\n    circle()', LOOPS],
  ['«while» (t < 1) { circle() }', LOOPS],
  ['«do» { circle() } while (1)', LOOPS],
  ['[circle(k) «for» k in 1..3]', LOOPS],
  ['[1, 2]«.forEach»(k => circle(k))', `There is no ".forEach". ${LOOPS}`],

  // Text without its quotes.
  ['seq(«c3 e3»)', 'The pattern of seq goes in quotes: "c3 e3".', 'seq("c3 e3")'],
  ['seq(«c3, e3»)', 'The pattern of seq goes in quotes: "c3 e3".', 'seq("c3 e3")'],
  ['seq(«[C3, E3]»)', 'The pattern of seq goes in quotes: "C3 E3".', 'seq("C3 E3")'],
  ['seq(«`c e`»)', 'The pattern of seq goes in quotes: "c e".', 'seq("c e")'],
  ['seq(«c3 h3»)', 'The pattern of seq goes in quotes: "c3 h3".'],
  ['seq(«0 1», [a, b])', 'The pattern of seq goes in quotes: "0 1".', 'seq("0 1", [a, b])'],
  ['seq("0", scale: «C minor»)', 'The scale of seq goes in quotes: "C minor".', 'seq("0", scale: "C minor")'],
  ['x = gate(«x(3,8) ~»)', 'The pattern of gate goes in quotes: "x(3,8) ~".', 'x = gate("x(3,8) ~")'],
  ['chord(«<Am F>»)[0]', 'The pattern of chord goes in quotes: "<Am F>".', 'chord("<Am F>")[0]'],
  ['tune = «c3 e3»\nseq(tune)', 'A pattern goes in quotes: "c3 e3".', 'tune = "c3 e3"\nseq(tune)'],
  ['tune = "x"\ngate(«tuen»)', 'There is no "tuen". Did you mean "tune"?', 'tune = "x"\ngate(tune)'],
  ['text(«hello world»)', 'The text of text goes in quotes: "hello world".', 'text("hello world")'],
  ['text(t «+»)', 'A value is missing after "+".'],
  ['a |> rotate(1, «y»)', 'The axis of rotate goes in quotes: "y".', 'a |> rotate(1, "y")'],
  ['lsystem("F", «F=F+F»)', 'The rules of lsystem go in quotes: "F=F+F".', 'lsystem("F", "F=F+F")'],

  // The kinds of the operands decide what a sign was meant for.
  [
    'circle() «&&» square() && star()',
    'Drawing both is written "&", not "&&".',
    'circle() & square() & star()',
  ],
  ['p = u > 0.5\np«&&»p', 'Both being true is written "and", not "&&".', 'p = u > 0.5\np and p'],
  ['u < 0.2 «|» u > 0.7', 'Either being true is written "or", not "|".', 'u < 0.2 or u > 0.7'],
  ['circle() «->» spin(1)', 'Passing a shape on is written "|>", not "->".', 'circle() |> spin(1)'],
  [
    '«circle()» and star()',
    'Each side of "and" must be a number, but this is a point. To draw both, write "&".',
    'circle() & star()',
  ],

  // Other habits.
  ['«console.log»(t)', `There is no "console". ${PRINTING}`],
  ['«print»(t)', `There is no "print". ${PRINTING}`],
  ['«vec2»(t, u)', 'There is no "vec2". A point is written (x, y) or (x, y, z).', '(t, u)'],
  ['«vec2» p = (1, 0)', '"vec2" is not needed here. Leave it out.', 'p = (1, 0)'],
  ['2«.» * t', 'A number does not end in a dot. Write 2.', '2 * t'],
  ['t * «0.5f»', '"f" is no unit. Write just 0.5.', 't * 0.5'],
  ['bpm = «90bpm»', '"bpm" is no unit. Write just 90.', 'bpm = 90'],
  ['bpm«:» 90', 'A definition is written "=", not ":".', 'bpm = 90'],
  ['sum(1..3, «lambda» k: k)', 'A function is written k => k * 2.', 'sum(1..3, k => k)'],
  ['1 «if» u > 0.5 else 0', 'A choice is written: if c then p else q.'],
  ['if (u > 0.5) «{» 1 } else { 0 }', 'A choice is written: if c then p else q.'],
  ['«import» numpy as np', 'Nothing needs importing: every built-in is always there. Leave this line out.'],
  ['i«++»', 'A name is defined once and never changes. Give the result a new name.'],
  ['color(a, «#ff0000»)', 'A colour is three numbers from 0 to 1, as in color(shape, 1, 0.5, 0).'],
  ['a«.translate»(1, 0)', 'To pass a shape to move, write "|>" in place of the dot.', 'a |> move(1, 0)'],
  ['«$:» seq("c")', 'Every line is played, and needs no "$:".', 'seq("c")'],
  ['«setcps»(0.5)', 'There is no "setcps". The tempo is a definition: bpm = 120.'],
  [
    'seq("c e"«.fast»(2))',
    'To pass a shape to fast, write "|>" in place of the dot.',
    'seq("c e" |> fast(2))',
  ],
  ['gate("«x~x~»")', 'Put spaces between the steps of a rhythm, and write a rest as ~.', 'gate("x ~ x ~")'],
  [
    'gate("«x . x .»")',
    'Put spaces between the steps of a rhythm, and write a rest as ~.',
    'gate("x ~ x ~")',
  ],
  ['gate("x «—» x")', 'This is a long dash. A rest is written ~.', 'gate("x ~ x")'],
  ['seq("c«\u200D»4")', 'The character U+200D means nothing in a pattern.', 'seq("c4")'],

  // The likeliest fix would fail, so another is offered, or none.
  ['«cirlce»', 'There is no "cirlce". Did you mean "circle"?', 'circle()'],
  ['«lien»(a)', 'There is no "lien". Did you mean "line"?'],
  ['«sim»(t)', 'There is no "sim". Did you mean "sin"?', 'sin(t)'],
  ['«sim»(1..3)', 'There is no "sim". Did you mean "sum"?', 'sum(1..3)'],
  ['«pitches»[0]', 'There is no "pitches". Define it first: pitches = …'],
  ['circle() |> «flange»(0.5)', 'There is no "flange". Define it first: flange(p) = …'],
];

test.each(MISTAKES.map(([marked, message, mended]) => ({ marked, message, mended })))(
  '$marked',
  async ({ marked, message, mended }) => {
    const [before, fault, after] = marked.split(/[«»]/);
    const text = before + fault + after;
    const error = await compile(text).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PatchError);
    expect(error.diagnostics).toHaveLength(1);
    const [{ fix, ...diagnostic }] = error.diagnostics;
    const lines = before.split('\n');
    expect(diagnostic).toMatchObject({
      message,
      start: before.length,
      end: before.length + fault.length,
      line: lines.length,
      column: lines.at(-1).length + 1,
    });
    expect(fix && text.slice(0, fix.start) + fix.text + text.slice(fix.end)).toBe(mended);
    if (mended) await compile(mended);
  },
);

test('every faulty statement is reported, in order', async () => {
  const error = await compile('p = 1 +* 2\r\ncircle()\r\nq = (3 4)').catch((thrown) => thrown);
  expect(error.diagnostics.map(({ line, column }) => [line, column])).toEqual([
    [1, 7],
    [3, 8],
  ]);
});

test('a place counts the characters that were pasted, not those that they stand for', async () => {
  const error = await compile('\uFEFFx = 2\u200B ≤ 3 − cirlce()').catch((thrown) => thrown);
  expect(error.diagnostics[0]).toMatchObject({ line: 1, column: 14, endColumn: 20 });
});
