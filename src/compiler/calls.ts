import { type Argument, type Callable, list, type Value } from '../graph/value';
import type { Builtin, Context } from '../library/builtin';
import type { Parameter } from '../library/parameters';
import { signatureOf } from '../library/signature';
import { Mistake, replace, type Span } from '../syntax/diagnostic';
import { nearest } from './spelling';

export type Parameters = Readonly<Record<string, Parameter<unknown>>>;

/** Parameters that a message names. */
const MAX_LISTED = 8;

/** Pairs the arguments of a call with the parameters. Those given no name take the free ones in order. */
export function bind(
  title: string,
  params: Parameters,
  args: readonly Argument[],
  span: Span,
): Map<string, Argument> {
  const entries = Object.entries(params);
  const usage = (): string =>
    entries.length > MAX_LISTED
      ? `It takes ${Object.keys(params).slice(0, MAX_LISTED).join(', ')} and more.`
      : `It is called as ${signatureOf(title, params)}.`;
  const bound = new Map<string, Argument>();

  for (const arg of args) {
    const { label } = arg;
    if (!label) continue;
    const [name] = entries.find(([key, { alias }]) => label.name === key || label.name === alias) ?? [];
    if (name === undefined) {
      const meant =
        nearest(label.name, Object.keys(params)) ??
        Object.keys(params).find((key) => key.length > 2 && label.name.startsWith(key));
      const advice = meant ? `Did you mean "${meant}"?` : usage();
      throw new Mistake(
        label,
        `${title} has no "${label.name}". ${advice}`,
        meant ? replace(label, meant) : undefined,
      );
    }
    if (bound.has(name)) throw new Mistake(label, `The ${name} of ${title} is given twice.`);
    bound.set(name, arg);
  }

  const unnamed = args.filter(({ label }) => !label);
  for (const [name, { absent, passing }] of entries) {
    if (bound.has(name) || passing === 'named') continue;
    const arg =
      passing === 'rest'
        ? { value: list(unnamed.splice(0).map(({ value }) => value)), span }
        : unnamed.shift();
    if (arg) bound.set(name, arg);
    else if (!absent) throw new Mistake(span, `${title} needs its "${name}". ${usage()}`);
  }
  const [spare] = unnamed;
  if (!spare) return bound;
  const onlyNamed = entries.length > 0 && entries.every(([, { passing }]) => passing === 'named');
  const cause = onlyNamed
    ? `Each argument of ${title} needs a name.`
    : `This is one argument too many for ${title}.`;
  throw new Mistake(spare.span, `${cause} ${usage()}`);
}

/** What all calls in one patch share. */
export type Services = Omit<Context, 'span' | 'spanOf'>;

/** The value of a built-in's name: a function if it has parameters, and else what it builds. */
export function builtinValue(name: string, { params, build }: Builtin, at: Span, services: Services): Value {
  if (!params) return build({}, { ...services, span: at, spanOf: () => at });
  const call: Callable['call'] = (args, span) => {
    const bound = bind(name, params, args, span);
    const read: Record<string, unknown> = {};
    for (const [key, parameter] of Object.entries(params)) {
      const arg = bound.get(key);
      read[key] = arg
        ? parameter.read(arg.value, arg.span, `The ${key} of ${name}`)
        : parameter.absent?.value;
    }
    return build(read, { ...services, span, spanOf: (key) => bound.get(key)?.span ?? span });
  };
  return { type: 'function', name, call };
}
