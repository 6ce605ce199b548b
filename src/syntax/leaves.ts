import { UNITS } from './units';

/** What each kind of leaf in the tree holds, given how it is written. */
export const LEAVES = {
  name(written: string): { name: string } {
    const name = written.normalize();
    return { name: name === 'π' ? 'pi' : name };
  },
  number(written: string): { value: number } {
    // Spaces and comments may stand between the sign of a level and its digits.
    const [, sign, digits, unit] = /^(-?)(?:[^]*[\s/])?([\d.]+(?:e[+-]?\d+)?)(\D*)$/i.exec(written)!;
    const amount = Number(sign! + digits!);
    return { value: UNITS.get(unit!)?.(amount) ?? amount };
  },
  string(written: string): { value: string } {
    const inside = written.slice(1, -1);
    return {
      value: inside.replace(/\\([n"'\\])/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped)),
    };
  },
};
