// Plays tracks on a scene, as frames of one mesh.
import { boxOf, frameOf } from '../../../library/drawing/wire';
import type { Motion, Refuse } from '../../../library/posing/rig';
import { counted } from '../../reader';
import { MeshBuilder } from '../builder';
import { frameTimes, type Moment } from './frame-times';
import { type Pose, posed, type Scene } from './pose';
import { addPrimitive } from './primitive';
import type { Source } from './scene';
import { cutsOf, poseAt, type Track } from './tracks';
import { withDistinctVertices, withOutermostVertices } from './vertices';

/** Each vertex of each frame is kept in six bytes. */
const MAX_FRAME_VERTICES = 32_000_000;
const MAX_FRAMES = 100_000;
/** In all the posing of one motion. This takes a few seconds. */
const MAX_MOVES = 1_000_000_000;
/** What a track, and the matrix of a node, a joint or a copy, cost in moves of one vertex. */
const MATRIX_MOVES = 40;
/** Of the model's size. It may be lost twice on each axis, which comes to about half of 1%. */
const TOLERANCE = 0.0015;
/** The size is that of the largest of this many poses. */
const MEASURED = 32;

/** The vertices of a scene, counting each copy, and the moves that one pose takes. */
function sizeOf({ parents, shown }: Scene, tracks: readonly Track[]): { vertices: number; moves: number } {
  const joints = [...new Set(shown.map(({ skin }) => skin))].flat().length;
  let [vertices, moves] = [0, MATRIX_MOVES * (parents.length + joints)];
  for (const { size } of tracks) moves += MATRIX_MOVES + size;
  for (const { primitives, instances } of shown) {
    for (const { places, morphs, influences } of primitives) {
      const [count, copies] = [places.length / 3, instances?.length ?? 1];
      vertices += copies * count;
      moves += copies * (count + MATRIX_MOVES) + morphs.length;
      moves += count * (morphs.filter(Boolean).length + 4 * influences.length);
    }
  }
  return { vertices, moves };
}

function placesOf(scene: Scene, pose: Pose, vertices: number): Float64Array {
  const all = new Float64Array(3 * vertices);
  let filled = 0;
  for (const { places } of posed(scene, pose)) {
    all.set(places, filled);
    filled += places.length;
  }
  return all;
}

/** The longest side of what shows. */
function widthOf(scene: Scene, pose: Pose): number {
  const shown = [...posed(scene, pose)].flatMap(({ places, vanishes }) => (vanishes ? [] : [...places]));
  const all = new Uint32Array(shown.length / 3).map((_, i) => i);
  return shown.length > 0 ? 2 * frameOf(boxOf(Float64Array.from(shown), all)).reach : 0;
}

/** From 0 to the last key. An action that is only a pose is held for a second. */
function keysOf(tracks: readonly Track[]): number[] {
  const keys = new Set([0]);
  for (const times of new Set(tracks.map((track) => track.times)))
    for (let i = 0; i < times.length; i++) keys.add(Math.max(times[i]!, 0));
  return keys.size > 1 ? [...Float64Array.from(keys).sort()] : [0, 1];
}

export function motionOf({ scene, pose, parts }: Source, tracks: readonly Track[], refuse: Refuse): Motion {
  const whole = withDistinctVertices(scene);
  const outermost = withOutermostVertices(whole);
  const [size, trial] = [sizeOf(whole, tracks), sizeOf(outermost, tracks)];
  const poseOf = ({ time, side }: Moment): Pose => poseAt(pose, parts, tracks, time, side);
  const keys = keysOf(tracks);

  const advice = 'Export a shorter action, or a simpler model.';
  const checkMoves = (moves: number): void => {
    if (moves > MAX_MOVES)
      refuse(
        `Posing it takes more than ${counted(MAX_MOVES)} moves of vertices, which is the limit. ${advice}`,
      );
  };
  const mostFrames = Math.min(Math.floor(MAX_FRAME_VERTICES / size.vertices), MAX_FRAMES);
  // Each span between keys is tried at three times or more.
  checkMoves(3 * keys.length * trial.moves);

  let [width, trials] = [0, 0];
  for (let i = 0; i < keys.length; i += Math.ceil(keys.length / MEASURED))
    width = Math.max(width, widthOf(outermost, poseOf({ time: keys[i]!, side: 'after' })));
  const moments = frameTimes(
    {
      keys,
      cuts: new Set(tracks.flatMap(cutsOf)),
      placesAt: (moment) => (trials++, placesOf(outermost, poseOf(moment), trial.vertices)),
    },
    TOLERANCE * (width || 1),
    (frames) => {
      if (frames >= mostFrames)
        refuse(
          `It needs more than ${counted(mostFrames)} frames, which is the limit for ${counted(size.vertices)} vertices. ${advice}`,
        );
      checkMoves(trials * trial.moves + frames * size.moves);
    },
  );

  const builder = new MeshBuilder();
  for (const { primitive, places } of posed(whole, pose)) addPrimitive(builder, primitive, places);
  const { corners, faces, lines } = builder.mesh();
  return {
    corners,
    faces,
    lines,
    times: moments.map(({ time }) => time),
    frame: (index) => placesOf(whole, poseOf(moments[index]!), size.vertices),
  };
}
