import { type Family, gatherBuiltins } from './builtin';
import { clock } from './clock';
import { combining } from './combining';
import { controls } from './controls';
import along from './families/along';
import arranging from './families/arranging';
import beam from './families/beam';
import bends from './families/bends';
import camera from './families/camera';
import chaos from './families/chaos';
import copies from './families/copies';
import curves from './families/curves';
import draw from './families/draw';
import drawings from './families/drawings';
import flat from './families/flat';
import frames from './families/frames';
import hearing from './families/hearing';
import hiding from './families/hiding';
import instruments from './families/instruments';
import lettering from './families/lettering';
import memory from './families/memory';
import mixing from './families/mixing';
import models from './families/models';
import modulation from './families/modulation';
import monitor from './families/monitor';
import outside from './families/outside';
import parts from './families/parts';
import patternFunctions from './families/pattern-functions';
import patterns from './families/patterns';
import playing from './families/playing';
import repeat from './families/repeat';
import sampling from './families/sampling';
import screen from './families/screen';
import sections from './families/sections';
import solids from './families/solids';
import sound from './families/sound';
import tracing from './families/tracing';
import { light } from './light';
import { maths } from './maths';
import { shapes } from './shapes';
import { transforms } from './transforms';
import { waves } from './waves';

/** The built-ins by family, in the order of the reference. */
export const FAMILIES: Readonly<Record<string, Family>> = {
  Shapes: shapes,
  'More shapes': flat,
  Curves: curves,
  Solids: solids,
  Space: { ...camera, ...hiding },
  'Text and files': { ...lettering, ...drawings, ...models, ...tracing, ...monitor, ...frames },
  'Several files': parts,
  Waves: waves,
  Transforms: transforms,
  'Along the path': along,
  Copies: copies,
  Bends: bends,
  Combining: { ...combining, ...repeat, ...draw },
  Sound: { ...sound, ...hearing },
  Modulation: modulation,
  Patterns: { ...patterns, ...patternFunctions },
  Instruments: { ...instruments, ...sampling },
  Arranging: { ...sections, ...arranging },
  Mixing: mixing,
  Chaos: chaos,
  Light: { ...light, ...screen },
  'The beam': beam,
  Controls: controls,
  Playing: playing,
  Memory: memory,
  'From outside': outside,
  'Time and constants': clock,
  Maths: maths,
};

export const BUILTINS = gatherBuiltins(Object.values(FAMILIES));
