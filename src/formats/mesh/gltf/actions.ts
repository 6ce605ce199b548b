// A glTF file's animations, checked, as actions that can be played.
import type { GLTF } from '@gltf-transform/core';
import type { Action, Rig } from '../../../library/posing/rig';
import { FormatError } from '../../text';
import { type Channel, damaged } from './geometry';
import { motionOf } from './motion';
import type { Source } from './scene';
import type { Track } from './tracks';

const SIZES = { translation: 3, rotation: 4, scale: 3 };
/** Seconds, which is a day. */
const MAX_LENGTH = 86_400;

export const namesOf = ({ animations }: GLTF.IGLTF): string[] =>
  (Array.isArray(animations) ? animations : []).map((each: GLTF.IAnimation | null) =>
    typeof each?.name === 'string' ? each.name : '',
  );

function checkTimes(times: ArrayLike<number>, action: number): void {
  for (let i = 0; i < times.length; i++) {
    if (!(times[i]! >= (times[i - 1] ?? -MAX_LENGTH)))
      throw damaged(`the times of action ${action} are out of order`);
    if (times[i]! > MAX_LENGTH) throw damaged(`action ${action} lasts more than a day`);
  }
}

function tracksOf(channels: readonly Channel[], action: number, { numbers, valuesOf }: Source): Track[] {
  for (const input of new Set(channels.map((channel) => channel.input))) checkTimes(valuesOf(input), action);
  return channels.flatMap(({ node, path, interpolation, input, output }) => {
    const [times, values] = [valuesOf(input), valuesOf(output)];
    if (numbers[node] === undefined || times.length === 0) return [];
    const size = values.length / times.length / (interpolation === 'CUBICSPLINE' ? 3 : 1);
    if (path === 'weights' ? !Number.isInteger(size) : size !== SIZES[path])
      throw damaged(`action ${action} has ${times.length} keys for a ${path}, but ${values.length} numbers`);
    return { node: numbers[node], path, interpolation, times, values, size };
  });
}

export function rigOf(
  names: readonly string[],
  channels: readonly (readonly Channel[])[],
  source: Source,
): Rig {
  const tracks = channels.map((each, i) => tracksOf(each, i + 1, source));
  // The joints of a skin count as one thing, or a wave and a walk would both play.
  const skeletons = new Map<number, number>();
  for (const skin of new Set(source.scene.shown.map((each) => each.skin))) {
    const shared = skin?.find(({ node }) => skeletons.has(node));
    for (const { node } of skin ?? [])
      skeletons.set(node, skeletons.get(shared?.node ?? -1) ?? skin![0]!.node);
  }
  const partOf = ({ node, path }: Track): string =>
    path === 'weights' ? `shape ${node}` : `place ${skeletons.get(node) ?? node}`;
  return {
    actions: names.map((name, i): Action => ({ name, moves: new Set(tracks[i]!.map(partOf)) })),
    play(actions, refuse) {
      try {
        return motionOf(
          source,
          actions.flatMap((i) => tracks[i]!),
          refuse,
        );
      } catch (error) {
        if (error instanceof FormatError) refuse(error.message);
        throw error;
      }
    },
  };
}

/** For a file that can be drawn standing still, but whose animations cannot be read. */
export const brokenRig = (names: readonly string[], { message }: FormatError): Rig => ({
  actions: names.map((name) => ({ name, moves: new Set() })),
  play: (_, refuse) => refuse(message),
});
