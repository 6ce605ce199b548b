// Names that mean nothing here: slips of the finger, and the habits of other languages.
import { replace, spanning } from '../../syntax/diagnostic';
import { type Advice, say } from '../../syntax/failure';
import { NO_LOOPS, NO_PRINTING } from '../../syntax/habits';
import { noteFrequency } from '../../syntax/units';
import type { MethodCall, UnknownLabel } from '../calls';
import type { UnknownName } from '../names';
import { near, nearest } from '../spelling';
import type { TokenFacts } from './source';

/** A table whose keys are lists of words. */
const byWord = (table: Readonly<Record<string, string>>): ReadonlyMap<string, string> =>
  new Map(Object.entries(table).flatMap(([words, value]) => words.split(' ').map((word) => [word, value])));

/** What other languages and instruments call our built-ins. */
const SYNONYMS = byWord({
  'TWO_PI M_2PI': 'tau',
  M_PI: 'pi',
  'time iTime u_time now': 't',
  'true True': '1',
  'false False': '0',
  'osc oscillator': 'sine',
  sawtooth: 'saw',
  rand: 'noise',
  lerp: 'mix',
  translate: 'move',
  colour: 'color',
  rectangle: 'rect',
  arcsin: 'asin',
  arccos: 'acos',
  arctan: 'atan',
  arctan2: 'atan2',
  fabs: 'abs',
  frac: 'fract',
  int: 'floor',
  len: 'length',
  constrain: 'clamp',
  lpf: 'lowpass',
  hpf: 'highpass',
  bpf: 'bandpass',
});

/** What is done another way here, for a name that is called. */
const HABITS = byWord({
  pow: 'A power is written p ^ q.',
  'mod fmod': 'A remainder is written p % q.',
  'range arange linspace': 'A range is written 1..8.',
  step: 'A step is a comparison: u >= 0.5 is 1 or 0.',
  'hypot dist distance': 'The length of a point is length((p, q)), and a distance is length(a - b).',
  'radians degrees deg2rad': 'Angles are in radians, and 90deg is a right angle.',
  'for while loop forEach foreach each': NO_LOOPS,
  'print println printf alert': NO_PRINTING,
  'setcps setcpm setCps setCpm setbpm setBpm': 'The tempo is a definition: bpm = 120.',
  's sound': 'For drums, write drums("bd sd"). For notes, write play("c e g", (f, g) => saw(f) * env(g)).',
  note: 'To play notes, write play("c e g", (f, g) => saw(f) * env(g)).',
  room: 'For a room, write p |> reverb(amount: 0.5).',
  n: 'For the degrees of a scale, write seq("0 2 4", scale: "C minor").',
  'video movie gif': 'To trace it, write image("clip.mp4", time: t). To scan it, use raster.',
  'lottie gpla ilda': 'To play it, write frames("its name").',
  early: 'To play a pattern earlier, write late(-1/8).',
  degradeBy: 'To drop steps by chance, write degrade(0.3).',
  swingBy: 'For a swing, write swing(1/3).',
  gain: 'To make it louder or softer, multiply: p * 0.5. For a pattern, write velocity(0.5).',
  'push append': 'A list never changes. Make one with map(1..4, k => …).',
});

const METHOD_HABITS = byWord({ range: 'For a slow wave between two values, write lfo(rate, low, high).' });

const POINT_MAKERS = /^(vec[23]|float[23]|[pP]oint|Vec[23]|Vector[23]?|createVector)$/;
const MATHS_MODULES = /^(Math|math|np|numpy)$/;

/** `quoting` is the advice to put it in quotes, if it stands where text belongs. */
export function unknownName(mistake: UnknownName, source: TokenFacts, quoting: readonly Advice[]): Advice[] {
  const { node, names, called, statement, message: missing } = mistake;
  const { name } = node;
  const suggest = (meant: string, written = meant): Advice =>
    say(node, `${missing} Did you mean "${meant}"?`, replace(node, written));
  const own = nearest(name, names);
  const [, dot, member] = source.tokensFrom(node.start);
  const isModule = dot?.text === '.' && member?.kind === 'name' && !/^[xyz]$/.test(member.text);
  if (quoting.length > 0)
    return own && !isModule ? [{ ...suggest(own), strict: true }, ...quoting] : [...quoting];

  if (isModule && name === 'console') return [say(spanning(node, member), `${missing} ${NO_PRINTING}`)];
  if (isModule && MATHS_MODULES.test(name)) {
    const whole = spanning(node, member);
    const ours = SYNONYMS.get(member.text) ?? member.text.toLowerCase();
    const advice = source.builtins.has(ours)
      ? `Write just "${ours}".`
      : (HABITS.get(ours) ?? 'Maths needs no prefix.');
    return [
      say(
        whole,
        `There is no "${name}" here. ${advice}`,
        source.builtins.has(ours) ? replace(whole, ours) : undefined,
      ),
    ];
  }
  if (called && POINT_MAKERS.test(name))
    return [
      say(node, `${missing} A point is written (x, y) or (x, y, z).`, replace(node, '', `Remove "${name}"`)),
    ];
  const habit = called ? HABITS.get(name) : undefined;
  if (habit) return [say(node, `${missing} ${habit}`)];

  if (name === 'rand' && !called) return [suggest('random', 'random(4)')];

  const note = name.charAt(0).toUpperCase() + name.slice(1);
  // Where it is not called, a short word is likelier a new name than a slip for a function.
  const plausible = [...source.builtins].filter(([, { params }]) =>
    params ? called || name.length > 5 : !called,
  );
  const synonym = SYNONYMS.get(name);
  const fits = synonym !== undefined && called === Boolean(source.builtins.get(synonym)?.params);
  const known = fits ? synonym : noteFrequency(note) ? note : undefined;
  const [meant, second] = known ? [known] : near(name, [...names, ...plausible.map(([key]) => key)]);
  if (meant) {
    // sim(t) is as near to sum as to sin, but only one of them takes a number.
    const either = second ? [meant, second].map((each) => ({ ...suggest(each), strict: true })) : [];
    return [...either, suggest(meant), ...(called ? [] : [suggest(meant, `${meant}()`)])];
  }
  if (called) return [say(node, `${missing} Define it first: ${name}(p) = …`)];

  const above = { start: statement.start, end: statement.start };
  const slider = replace(above, `${name} = slider(0.5, 0, 1)\n`, `Make ${name} a slider`);
  const define = say(node, `${missing} Define it first: ${name} = …`);
  return dot?.text === '.'
    ? [define]
    : [say(node, `${missing} Define it, or make it a slider.`, slider), define];
}

export function unknownLabel({ label, title, params, fault }: UnknownLabel): Advice[] {
  const keys = Object.keys(params);
  const meant = nearest(label.name, keys) ?? keys.find((key) => key.length > 2 && label.name.startsWith(key));
  if (!meant) return [fault];
  return [say(label, `${title} has no "${label.name}". Did you mean "${meant}"?`, replace(label, meant))];
}

export function methodCall({ method, call, fault }: MethodCall, source: TokenFacts): Advice[] {
  const { builtins, defined, text } = source;
  const { name } = method;
  const known = defined.has(name) || builtins.has(name);
  const habit = known ? undefined : (METHOD_HABITS.get(name) ?? HABITS.get(name));
  const meant = known ? name : (SYNONYMS.get(name) ?? nearest(name, [...defined, ...builtins.keys()]));
  if (habit || !meant)
    return [
      say(
        fault,
        `${fault.message} ${habit ?? 'To pass a shape to a function, write "|>" in place of the dot.'}`,
      ),
    ];
  const message = `To pass a shape to ${meant}, write "|>" in place of the dot.`;
  const title = `Write |> ${meant}`;
  // A pipe takes all that is to its left, where the dot took only the last operand.
  const before = source.statementAt(call.start).findLast(({ end }) => end <= call.start);
  if (!/^[-+*/%^&]$/.test(before?.text ?? ''))
    return [say(fault, message, replace(fault, ` |> ${meant}`, title))];
  const piped = `(${text.slice(call.start, fault.start)} |> ${meant}${text.slice(fault.end, call.end)})`;
  return [say(fault, message, replace(call, piped, title))];
}
