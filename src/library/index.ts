import { type Family, gatherBuiltins } from './builtin';
import { clock } from './clock';
import { combining } from './combining';
import { controls } from './controls';
import outside from './families/outside';
import { light } from './light';
import { maths } from './maths';
import { memory } from './memory';
import { shapes } from './shapes';
import { transforms } from './transforms';
import { waves } from './waves';

/** The built-ins by family, in the order of the reference. */
export const FAMILIES: Readonly<Record<string, Family>> = {
  Shapes: shapes,
  Waves: waves,
  Transforms: transforms,
  Combining: combining,
  Light: light,
  Controls: controls,
  Memory: memory,
  'From outside': outside,
  'Time and constants': clock,
  Maths: maths,
};

export const BUILTINS = gatherBuiltins(Object.values(FAMILIES));
