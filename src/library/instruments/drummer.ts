// Strikes the drums of the kit, and mixes them.
import { add, clamp, div, less, max, min, mul, select, sub } from '../../graph/arithmetic';
import { pickSignal } from '../../graph/choice';
import { point, type Point } from '../../graph/point';
import { RATE, signal, type Signal, valueOf } from '../../graph/signal';
import { previous } from '../kernels/jumps';
import { remainder, rememberAll } from '../kernels/state';
import { type Drum, type DrumName, KIT } from './kit';

/** What each variant multiplies a drum's pitch and length by: plain, deep, tight, high. */
export const VARIANTS = [
  { pitch: 1, length: 1 },
  { pitch: 0.84, length: 1.3 },
  { pitch: 1.06, length: 0.5 },
  { pitch: 1.19, length: 0.8 },
] as const;

export interface Strokes {
  /** Above 0 only on the first sample of each hit. */
  readonly velocity: Signal;
  /** An index into `VARIANTS`, read on that sample. */
  readonly variant: Signal;
}

/** Seconds in which the beam goes 63% of the way home from where a drum was cut off. */
const RETURN = 0.0012;

/** Under 1 by more than rounding can add. */
const CEILING = 0.9999;

/** X, Y, and a size that neither of them passes. */
type Sound = readonly Signal[];

function soundOf(drum: Drum, age: Signal, height: Signal, variant: Signal): Sound {
  const pick = (of: (each: (typeof VARIANTS)[number]) => number): Signal => {
    const values = VARIANTS.map((each) => signal(of(each)));
    return pickSignal(values, variant);
  };
  const left = sub(
    1,
    mul(
      age,
      pick(({ length }) => 1 / (drum.seconds * length)),
    ),
  );
  const sounding = select(height, less(0, left), 0);
  // With bounds that the compiler can see, most of a formula runs in 32 bits.
  const [since, share] = [clamp(age, 0, 2 * drum.seconds), clamp(left, 0, 1)];
  const rise = min(mul(since, 1 / drum.attack), 1);
  const size = mul(mul(height, drum.peak), mul(rise, drum.envelope(share, since)));
  const [x, y] = drum.figure(
    mul(
      since,
      pick(({ pitch }) => pitch),
    ),
    share,
  );
  return [mul(x, size), mul(y, size), size].map((part) => select(sounding, part, 0));
}

/** A drum begins again wherever `cut` is not 0, and is then silent unless it was struck. */
function played(name: DrumName, { velocity, variant }: Strokes, cut: Signal): Sound {
  const [varies, step] = [valueOf(variant) === undefined, div(1, RATE)];
  const [age, height, held = variant] = rememberAll(`drum ${name}`, varies ? 3 : 2, (last) => {
    const now = [signal(0), velocity, variant];
    const result = last.map((kept, i) => select(cut, now[i]!, kept));
    return { next: result.with(0, add(result[0]!, step)), result };
  });
  return soundOf(KIT[name], age!, height!, held);
}

const total = (sounds: readonly Sound[]): Sound =>
  [0, 1, 2].map((part) => sounds.reduce((sum, sound) => add(sum, sound[part]!), signal(0)));

/** Only the drums that are given are built. */
export function playKit(strokes: ReadonlyMap<DrumName, Strokes>): Point {
  if (strokes.size === 0) return point(0, 0);
  const drums = [...strokes].map(([name, own]) => {
    const cut = max(own.velocity, (name === 'oh' && strokes.get('hh')?.velocity) || 0);
    return { cut, sound: played(name, own, cut) };
  });
  // A drum that is cut off would click. So the step that it leaves is put back, and dies away.
  const steps = total(drums.map(({ cut, sound }) => sound.map((part) => select(cut, previous(part), 0))));
  const kept = remainder(RETURN);
  const leftovers = rememberAll('drums cut off', steps.length, (last) => {
    const next = steps.map((step, i) => mul(add(last[i]!, step), kept));
    return { next, result: next };
  });
  const [x, y, size] = total([...drums.map(({ sound }) => sound), leftovers]);
  // Drums that fall together share the room. The gain follows their envelopes and not their waves, so it does not distort.
  const gain = div(CEILING, max(size!, CEILING));
  return point(mul(x!, gain), mul(y!, gain));
}
