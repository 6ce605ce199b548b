import { type Callable, type GivenArgument, list, type Text, type Value } from '../graph/value';
import type { Builtin, Context } from '../library/builtin';
import type { Parameter } from '../library/parameters';
import { signatureOf } from '../library/signature';
import { CompileError, type Span } from '../syntax/diagnostic';
import { pathFrom } from '../syntax/paths';
import type { Name } from '../syntax/tree';

export type Parameters = Readonly<Record<string, Parameter<unknown>>>;

/** Parameters that a message names. */
const MAX_LISTED = 8;

export class UnknownLabel extends CompileError {
  constructor(
    readonly label: Name,
    readonly title: string,
    readonly params: Parameters,
    usage: string,
  ) {
    super(label, `${title} has no "${label.name}". ${usage}`);
  }
}

/** `shape.scale(2)`. The span is the dot and the name. */
export class MethodCall extends CompileError {
  constructor(
    span: Span,
    readonly method: Name,
    /** With what stands before the dot. */
    readonly call: Span,
  ) {
    super(span, `There is no ".${method.name}".`);
  }
}

/** Pairs the arguments of a call with the parameters. Those given no name take the free ones in order. */
export function bind(
  title: string,
  params: Parameters,
  args: readonly GivenArgument[],
  span: Span,
): Map<string, GivenArgument> {
  const entries = Object.entries(params);
  const usage = (): string =>
    entries.length > MAX_LISTED
      ? `It takes ${Object.keys(params).slice(0, MAX_LISTED).join(', ')} and more.`
      : `It is called as ${signatureOf(title, params)}.`;
  const bound = new Map<string, GivenArgument>();

  for (const arg of args) {
    const { label } = arg;
    if (!label) continue;
    const [name] = entries.find(([key, { alias }]) => label.name === key || label.name === alias) ?? [];
    if (name === undefined) throw new UnknownLabel(label, title, params, usage());
    if (bound.has(name)) throw new CompileError(label, `The ${name} of ${title} is given twice.`);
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
    else if (!absent) throw new CompileError(span, `${title} needs its "${name}". ${usage()}`);
  }
  const [spare] = unnamed;
  if (!spare) return bound;
  const onlyNamed = entries.length > 0 && entries.every(([, { passing }]) => passing === 'named');
  const cause = onlyNamed
    ? `Each argument of ${title} needs a name.`
    : `This is one argument too many for ${title}.`;
  throw new CompileError(spare.span, `${cause} ${usage()}`);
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
    // A file's name leads from the folder of the text that it is written in, wherever it is passed.
    const file: Context['file'] = (kind, text, at) => {
      const given = args.find(({ value }) => value.type === 'string' && value.text === text);
      return services.file(kind, pathFrom((given?.value as Text | undefined)?.span.file, text), at);
    };
    return build(read, { ...services, file, span, spanOf: (key) => bound.get(key)?.span ?? span });
  };
  return { type: 'function', name, call };
}
