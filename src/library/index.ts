import { type Family, gatherBuiltins } from './builtin';
import { clock } from './clock';
import { combining } from './combining';
import { controls } from './controls';
import along from './families/along';
import arranging from './families/arranging';
import bends from './families/bends';
import chaos from './families/chaos';
import copies from './families/copies';
import curves from './families/curves';
import drawings from './families/drawings';
import flat from './families/flat';
import lettering from './families/lettering';
import modulation from './families/modulation';
import monitor from './families/monitor';
import outside from './families/outside';
import patternFunctions from './families/pattern-functions';
import patterns from './families/patterns';
import playing from './families/playing';
import sections from './families/sections';
import solids from './families/solids';
import sound from './families/sound';
import { light } from './light';
import { maths } from './maths';
import { memory } from './memory';
import { shapes } from './shapes';
import { transforms } from './transforms';
import { waves } from './waves';

/** The built-ins by family, in the order of the reference. */
export const FAMILIES: Readonly<Record<string, Family>> = {
  Shapes: shapes,
  'More shapes': flat,
  Curves: curves,
  Solids: solids,
  'Text and files': { ...lettering, ...drawings, ...monitor },
  Waves: waves,
  Transforms: transforms,
  'Along the path': along,
  Copies: copies,
  Bends: bends,
  Combining: combining,
  Sound: sound,
  Modulation: modulation,
  Patterns: { ...patterns, ...patternFunctions },
  Arranging: { ...sections, ...arranging },
  Chaos: chaos,
  Light: light,
  Controls: controls,
  Playing: playing,
  Memory: memory,
  'From outside': outside,
  'Time and constants': clock,
  Maths: maths,
};

export const BUILTINS = gatherBuiltins(Object.values(FAMILIES));
