import { WrongKind } from '../graph/value';
import { type Fault, type Mistake, replace } from '../syntax/diagnostic';
import type { Name } from '../syntax/tree';
import type { Resolved } from './names';

/** Adds the way out to a value of the wrong kind, which takes a look at the names around it. */
export function advise(mistake: Mistake, { bindings, builtins }: Resolved): Fault {
  const { fault } = mistake;
  if (!(mistake instanceof WrongKind)) return fault;
  const { found, wanted } = mistake;
  const advised = (advice: string, fix?: Fault['fix']): Fault => ({
    ...fault,
    message: `${fault.message} ${advice}`,
    ...(fix && { fix }),
  });
  const within = [...bindings.keys()].filter(({ start, end }) => start >= fault.start && end <= fault.end);
  const twinOf = (use: Name): string | undefined =>
    bindings.get(use) ? undefined : builtins.get(use.name)?.numberTwin;

  if (found.type === 'point' && wanted === 'a number') {
    const shape = within.find(twinOf);
    if (!shape) return advised('Take its .x or its .y.');
    return advised(
      `"${shape.name}" is a shape; the wave is "${twinOf(shape)!}".`,
      replace(shape, twinOf(shape)!),
    );
  }
  if (found.type === 'point' && wanted === 'a list') return advised('A point has .x, .y and .z.');
  if (found.type === 'list' && wanted.startsWith('a number')) {
    return advised('Use draw(list), sum(list) or map(list, k => …). A point has round brackets.');
  }
  if (found.type === 'function' && found.name !== undefined) {
    const bare = within.find(({ start, end }) => start === fault.start && end === fault.end);
    if (!bare)
      return /^(x|y|freq|bpm)$/.test(found.name)
        ? advised(`Leave out the brackets: ${found.name} = …`)
        : fault;
    const params = bindings.get(bare) ? undefined : builtins.get(bare.name)?.params;
    const needsNothing = params && Object.values(params).every(({ absent }) => absent);
    return advised(`Call it: ${found.name}(…).`, needsNothing ? replace(bare, `${bare.name}()`) : undefined);
  }
  if (found.type === 'settings') return advised('Put screen(…) on a line of its own.');
  return fault;
}
