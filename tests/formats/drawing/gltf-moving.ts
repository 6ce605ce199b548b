// glTF files that move, and where three's AnimationMixer puts them.
import { AnimationMixer, LoopOnce } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { boundsOf, type Segment, span } from '../../segments';
import { bufferOf, placedEdgesIn } from './three';

export { animate, tentacle, turn } from './tentacle';

/** The edges that show at any time, with one fit for all times. `actions` are indices; without them, all play. */
export async function playedByThree(glb: Uint8Array, actions?: number[]) {
  const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder);
  const { scene, animations } = await loader.parseAsync(bufferOf(glb), '');
  const clips = actions?.map((index) => animations[index]) ?? animations;
  const length = Math.max(...clips.map(({ duration }) => duration));
  const mixer = new AnimationMixer(scene);
  function placedAt(time: number) {
    for (const clip of clips)
      mixer.clipAction(clip).reset().setLoop(LoopOnce).play().clampWhenFinished = true;
    mixer.setTime(time);
    return placedEdgesIn(scene).filter((edge) => span(edge) > 1e-9);
  }
  const boxes = Array.from({ length: 121 }, (_, i) => placedAt((length * i * 0.99999) / 120))
    .filter((edges) => edges.length > 0)
    .map(boundsOf);
  const { low, high, size } = boundsOf(boxes.map(({ low, high }): Segment => [low, high]));
  const fitted = (place: number[]) =>
    place.map((value, axis) => (2 * value - low[axis] - high[axis]) / Math.max(...size));
  return { length, edgesAt: (time: number) => placedAt(time).map((edge) => edge.map(fitted) as Segment) };
}
