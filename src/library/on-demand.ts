import { type Builtins, type Family, gatherBuiltins } from './builtin';
import builtinIndex from './builtin-index.json';
import { clock } from './clock';
import { combining } from './combining';
import { controls } from './controls';
import { light } from './light';
import { maths } from './maths';
import { shapes } from './shapes';
import { transforms } from './transforms';
import { waves } from './waves';

const CORE = [shapes, waves, transforms, combining, light, controls, clock, maths];
const LOADERS = import.meta.glob<Family>('./families/*.ts', { import: 'default' });

/** Each family that has a word of the text in it, comments apart. */
export function familiesIn(text: string): string[] {
  const words = new Set(text.replace(/\/\/.*/g, '').match(/\w+/g));
  const wanted = Object.entries(builtinIndex).filter(([, names]) =>
    names.split(' ').some((name) => words.has(name)),
  );
  return wanted.map(([file]) => file);
}

/** The core, and the families in a text. The first picture waits for no more. */
export async function builtinsFor(text: string): Promise<Builtins> {
  const families = await Promise.all(familiesIn(text).map((file) => LOADERS[`./families/${file}.ts`]!()));
  return gatherBuiltins([...CORE, ...families]);
}
