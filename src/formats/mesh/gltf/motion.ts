// Plays tracks on a scene, as frames of one mesh.
import { boxOf, frameOf } from '../../../library/drawing/wire';
import type { Motion, Watcher } from '../../../library/posing/rig';
import { counted } from '../../reader';
import { MeshBuilder } from '../builder';
import { frameTimes, type Moment } from './frame-times';
import { type Pose, posed, type Scene } from './pose';
import { addPrimitive } from './primitive';
import type { Source } from './scene';
import { cutsOf, poseAt, type Track } from './tracks';
import { withDistinctVertices, withFewerVertices, withOutermostVertices } from './vertices';

/** Each vertex of each frame is kept in six bytes. */
const MAX_FRAME_VERTICES = 24_000_000;
const MAX_FRAMES = 100_000;
/** A model is coarsened to make room for its frames, but not to fewer vertices than this. */
const FEWEST = 2000;
/** The share of the room that it is coarsened to, since small meshes stay as they are. */
const SPARING = 0.9;
/** To choose the frames, and again to pose them. This takes a few seconds. */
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

/** Without the meshes that the tracks leave where they are. */
function movedPart({ parents, shown }: Scene, tracks: readonly Track[]): Scene {
  const moved = new Set(tracks.map(({ node }) => node));
  for (const [node, parent] of parents.entries()) if (moved.has(parent ?? -1)) moved.add(node);
  return { parents, shown: shown.filter(({ node, skin }) => skin !== undefined || moved.has(node)) };
}

const ADVICE = 'Export a shorter action, or a simpler model.';
const TOO_SLOW = `Posing it takes more than ${counted(MAX_MOVES)} moves of vertices, which is the limit. ${ADVICE}`;

const tooLong = (frames: number, vertices: number): string =>
  `It needs more than ${counted(frames)} frames, which is the limit for ${counted(vertices)} vertices. ${ADVICE}`;

/** The frames are chosen on a few of the vertices, so that what is too long is refused before the mesh is posed. */
function momentsOf(
  scene: Scene,
  tracks: readonly Track[],
  poseOf: (moment: Moment) => Pose,
  { progress, refuse }: Watcher,
): Moment[] {
  const [keys, outermost] = [keysOf(tracks), withOutermostVertices(scene)];
  const tried = movedPart(outermost, tracks);
  const [{ vertices }, trial] = [sizeOf(scene, tracks), sizeOf(tried, tracks)];
  const mostFrames = Math.min(Math.floor(MAX_FRAME_VERTICES / Math.min(vertices, FEWEST)), MAX_FRAMES);
  // Each span between keys is tried at three times or more.
  if (3 * keys.length * trial.moves > MAX_MOVES) refuse(TOO_SLOW);

  let [width, moves] = [0, 0];
  const measured = Math.min(MEASURED, MAX_MOVES / MEASURED / sizeOf(outermost, tracks).moves);
  for (let i = 0; i < keys.length; i += Math.ceil(keys.length / measured))
    width = Math.max(width, widthOf(outermost, poseOf({ time: keys[i]!, side: 'after' })));
  function placesAt(moment: Moment): Float64Array {
    moves += trial.moves;
    return placesOf(tried, poseOf(moment), trial.vertices);
  }
  const movement = { keys, cuts: new Set(tracks.flatMap(cutsOf)), placesAt };
  return frameTimes(movement, TOLERANCE * (width || 1), (frames, time) => {
    if (frames >= mostFrames) refuse(tooLong(mostFrames, vertices));
    // At a pace that would end far past the limit, there is no need to wait for that.
    const isHopeless = moves > MAX_MOVES / 8 && moves * keys.at(-1)! > 2 * MAX_MOVES * time;
    if (moves > MAX_MOVES || isHopeless) refuse(TOO_SLOW);
    progress(time / keys.at(-1)!);
  });
}

export function motionOf({ scene, pose, parts }: Source, tracks: readonly Track[], watcher: Watcher): Motion {
  const { refuse } = watcher;
  const poseOf = ({ time, side }: Moment): Pose => poseAt(pose, parts, tracks, time, side);
  const whole = withDistinctVertices(scene);
  const moments = momentsOf(whole, tracks, poseOf, watcher);

  const [frames, size] = [moments.length, sizeOf(whole, tracks)];
  const room = Math.min(MAX_FRAME_VERTICES / size.vertices, MAX_MOVES / size.moves) / frames;
  const kept = room < 1 ? withFewerVertices(whole, SPARING * room) : whole;
  const { vertices, moves } = sizeOf(kept, tracks);
  if (frames * vertices > MAX_FRAME_VERTICES)
    refuse(tooLong(Math.floor(MAX_FRAME_VERTICES / vertices), vertices));
  if (frames * moves > MAX_MOVES) refuse(TOO_SLOW);

  const builder = new MeshBuilder();
  for (const { primitive, places } of posed(kept, pose)) addPrimitive(builder, primitive, places);
  const { corners, faces, lines } = builder.mesh();
  return {
    corners,
    faces,
    lines,
    times: moments.map(({ time }) => time),
    frame: (index) => placesOf(kept, poseOf(moments[index]!), vertices),
    warning:
      kept === whole
        ? undefined
        : `Its ${counted(frames)} frames leave room for only ${counted(vertices)} of its ${counted(size.vertices)} vertices, so it is coarser.`,
  };
}
