import type { WrongKind } from '../../graph/value';
import { type Fix, replace } from '../../syntax/diagnostic';
import { type Advice, say } from '../../syntax/failure';
import type { Token } from '../../syntax/tokens';
import type { TokenFacts } from './source';

/** Adds the way out to a value of the wrong kind, which takes a look at the text around it. */
export function wrongKind({ fault, found, wanted }: WrongKind, source: TokenFacts): Advice[] {
  const advised = (advice: string, fix?: Fix): Advice => say(fault, `${fault.message} ${advice}`, fix);
  const statement = source.statementAt(fault.start);
  const within = statement.filter(({ start, end }) => start >= fault.start && end <= fault.end);
  const twinOf = ({ text }: Token): string | undefined =>
    source.defined.has(text) ? undefined : source.builtins.get(text)?.numberTwin;

  if (found.type === 'point' && wanted === 'a number') {
    const beside = [
      statement.find(({ start }) => start >= fault.end),
      statement.findLast(({ end }) => end <= fault.start),
    ];
    const and = beside.find((token) => token?.text === 'and');
    if (and) return [advised('To draw both, write "&".', replace(and, '&'))];
    const shape = within.find(twinOf);
    const twin = shape && twinOf(shape);
    const wave = twin
      ? [advised(`"${shape.text}" is a shape; the wave is "${twin}".`, replace(shape, twin))]
      : [];
    return [...wave, advised('Take its .x or its .y.')];
  }
  if (found.type === 'point' && wanted === 'a list') return [advised('A point has .x, .y and .z.')];
  if (found.type === 'list' && wanted.startsWith('a number'))
    return [advised('Use draw(list), sum(list) or map(list, k => …). A point has round brackets.')];
  if (found.type === 'pattern') {
    const isSound = wanted.startsWith('a number');
    return [
      advised(
        isSound
          ? 'Give it to play, seq or gate.'
          : 'Only the text of a pattern can be chosen while the patch plays.',
      ),
    ];
  }
  if (found.type === 'function' && found.name !== undefined) {
    const [bare, more] = within;
    if (bare && !more) return [advised(`Call it: ${found.name}(…).`, replace(bare, `${bare.text}()`))];
    if (/^(x|y|freq|bpm)$/.test(found.name)) return [advised(`Leave out the brackets: ${found.name} = …`)];
  }
  return [found.type === 'directive' ? advised(`Put ${found.name}(…) on a line of its own.`) : fault];
}
