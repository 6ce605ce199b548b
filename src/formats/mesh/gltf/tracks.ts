// Key frames, and the pose that they give at any time, by section 3.11 and appendix C of the glTF 2.0 specification.
import { type mat4, MathUtils, type vec3, type vec4 } from '@gltf-transform/core';
import { IDENTITY, type Pose } from './pose';

export type Path = 'translation' | 'rotation' | 'scale' | 'weights';

/** What tracks can change of a node. */
export type Parts = Readonly<Record<Path, readonly number[]>>;

export interface Track {
  readonly node: number;
  readonly path: Path;
  readonly interpolation: 'STEP' | 'LINEAR' | 'CUBICSPLINE';
  /** Seconds, rising. */
  readonly times: ArrayLike<number>;
  /** `size` numbers for each key. A spline has three times as many: the slope in, the value and the slope out. */
  readonly values: ArrayLike<number>;
  readonly size: number;
}

/** At a cut there are two poses: the one that the time before leads up to, and the one that follows. */
export type Side = 'before' | 'after';

/** The last key that has been reached, or -1. */
function keyAt(times: ArrayLike<number>, time: number, side: Side): number {
  let [reached, ahead] = [-1, times.length];
  while (ahead - reached > 1) {
    const middle = (reached + ahead) >> 1;
    if (times[middle]! < time || (side === 'after' && times[middle] === time)) reached = middle;
    else ahead = middle;
  }
  return reached;
}

/** Adds one of a track's values to a sum, by its place among them. */
function addTo(sum: number[], { values, size }: Track, place: number, weight: number): void {
  for (let i = 0; i < size; i++) sum[i]! += weight * values[place * size + i]!;
}

/** The weights of two rotations that turn at a steady speed, the short way, from one to the next. */
function slerp(values: ArrayLike<number>, key: number, share: number): [number, number] {
  let cosine = 0;
  for (let i = 4 * key; i < 4 * key + 4; i++) cosine += values[i]! * values[i + 4]!;
  const [sign, angle] = [cosine < 0 ? -1 : 1, Math.acos(Math.min(Math.abs(cosine), 1))];
  // The result is brought to length 1, so there is no need to divide by the angle's sine.
  return angle < 1e-6
    ? [1 - share, sign * share]
    : [Math.sin((1 - share) * angle), sign * Math.sin(share * angle)];
}

function valueAt(track: Track, time: number, side: Side): number[] {
  const { times, interpolation, path } = track;
  const key = keyAt(times, time, side);
  const value = Array<number>(track.size).fill(0);
  if (key < 0 || key === times.length - 1 || interpolation === 'STEP') {
    const held = Math.max(key, 0);
    addTo(value, track, interpolation === 'CUBICSPLINE' ? 3 * held + 1 : held, 1);
  } else {
    const span = times[key + 1]! - times[key]!;
    const gone = (time - times[key]!) / span;
    const left = 1 - gone;
    if (interpolation === 'CUBICSPLINE') {
      addTo(value, track, 3 * key + 1, left * left * (1 + 2 * gone));
      addTo(value, track, 3 * key + 2, left * left * gone * span);
      addTo(value, track, 3 * key + 3, -gone * gone * left * span);
      addTo(value, track, 3 * key + 4, gone * gone * (1 + 2 * left));
    } else {
      const weights = path === 'rotation' ? slerp(track.values, key, gone) : [left, gone];
      addTo(value, track, key, weights[0]!);
      addTo(value, track, key + 1, weights[1]!);
    }
  }
  if (path !== 'rotation') return value;
  const length = Math.sqrt(value.reduce((sum, each) => sum + each * each, 0)) || 1;
  return value.map((each) => each / length);
}

/** The times at which a track may jump. Keys that share a time are against the rules, but some files cut in that way. */
export function cutsOf({ times, interpolation }: Track): number[] {
  return Array.from(times).filter((time, i) => i > 0 && (interpolation === 'STEP' || time === times[i - 1]));
}

/** Of two tracks that move the same thing, the later wins. `parts` has what each node keeps where no track moves it. */
export function poseAt(
  rest: Pose,
  parts: readonly Parts[],
  tracks: readonly Track[],
  time: number,
  side: Side,
): Pose {
  const moved = new Map<number, Record<Path, readonly number[]>>();
  for (const track of tracks) {
    if (!moved.has(track.node)) moved.set(track.node, { ...parts[track.node]! });
    moved.get(track.node)![track.path] = valueAt(track, time, side);
  }
  const pose = rest.slice();
  for (const [node, { translation, rotation, scale, weights }] of moved) {
    const own = parts[node]!;
    const stays = translation === own.translation && rotation === own.rotation && scale === own.scale;
    const matrix = stays
      ? rest[node]!.matrix
      : MathUtils.compose(translation as vec3, rotation as vec4, scale as vec3, IDENTITY.slice() as mat4);
    pose[node] = { matrix, weights };
  }
  return pose;
}
