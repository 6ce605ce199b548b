import { expectConstant, WrongKind } from '../../graph/value';
import type { Parameter } from '../parameters';

/** Chooses one of the things in a file, such as a track or an action. */
export const numberOrName: Parameter<number | string> = {
  kind: 'number or name',
  quoted: true,
  read(value, span, subject) {
    if (value.type === 'number') return expectConstant(value, span, subject);
    if (value.type === 'string') return value.text;
    throw new WrongKind(span, subject, 'a number, or a name in quotes', value);
  },
};
