// Asked of a dropped file before any parser has loaded, so it imports none.
import { viewOf } from '../../bytes';
import { decodeText } from '../../text';

/** A .glb has the length of its JSON at byte 12, and the JSON from byte 20. */
const [LENGTH_AT, JSON_AT] = [12, 20];

const MOVED = /"(path"\s*:\s*"|pointer"\s*:\s*"\\?\/nodes\\?\/\d+\\?\/)(translation|rotation|scale|weights)"/;

/** Whether a .gltf or a .glb has an animation of a node or a mesh. A damaged file has none. */
export function gltfMoves(bytes: Uint8Array): boolean {
  try {
    const isBinary = bytes[0] === 0x67;
    const json = isBinary
      ? bytes.subarray(JSON_AT, JSON_AT + viewOf(bytes).getUint32(LENGTH_AT, true))
      : bytes;
    return MOVED.test(decodeText(json));
  } catch {
    return false;
  }
}
