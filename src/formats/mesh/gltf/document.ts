// The bytes of a .gltf or a .glb to the library's document, with compressed meshes unpacked.
import {
  BufferUtils,
  type Document,
  type GLTF,
  type JSONDocument,
  Logger,
  WebIO,
} from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRNodeVisibility,
} from '@gltf-transform/extensions';
import { viewOf } from '../../bytes';
import { pathOfUri } from '../../files';
import { blamingFile, counted, quoted, type Surroundings } from '../../reader';
import { decodeText, FormatError } from '../../text';
import { type ByteRange, DRACO, MESHOPT, otherVersion } from './geometry';

/** Bytes of a .glb before its JSON, and of each chunk before its contents. */
const [GLB_HEAD, CHUNK_HEAD] = [20, 8];

function parsed(text: string): GLTF.IGLTF {
  try {
    return JSON.parse(text) as GLTF.IGLTF;
  } catch (error) {
    const at = /position (\d+)/.exec(String(error))?.[1];
    const line = at === undefined ? undefined : text.slice(0, Number(at)).split('\n').length;
    throw new FormatError('This glTF file is damaged or cut short: it is not JSON.', line);
  }
}

/** The JSON, and the buffer that follows it in a .glb. */
export function unpacked(bytes: Uint8Array): { json: GLTF.IGLTF; inside?: Uint8Array } {
  if (bytes[0] !== 0x67) return { json: parsed(decodeText(bytes, 'a glTF file')) };
  const view = viewOf(bytes);
  if (bytes[4] === 1) throw otherVersion(1);
  if (bytes.length < GLB_HEAD || view.getUint32(8, true) > bytes.length)
    throw new FormatError('This glTF file is cut short.');
  const end = GLB_HEAD + view.getUint32(12, true);
  return {
    json: parsed(decodeText(bytes.subarray(GLB_HEAD, end), 'a glTF file')),
    inside: bytes.subarray(end + CHUNK_HEAD),
  };
}

function bufferAt(uri: string, { beside }: Surroundings): Uint8Array | Promise<Uint8Array> {
  if (uri.startsWith('data:')) return BufferUtils.createBufferFromDataURI(uri);
  if (/^\w+:|^\//.test(uri))
    throw new FormatError('It names a buffer by an address, and nothing is ever fetched.');
  return beside(pathOfUri(uri));
}

async function decodersFor({ extensionsUsed }: GLTF.IGLTF): Promise<Record<string, unknown>> {
  const decoders: Record<string, unknown> = {};
  if (extensionsUsed?.includes(DRACO))
    decoders['draco3d.decoder'] = await (await import('./draco')).dracoDecoder();
  if (extensionsUsed?.includes(MESHOPT)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    decoders['meshopt.decoder'] = MeshoptDecoder;
  }
  return decoders;
}

/** Every buffer is handed over, so the library has nothing to fetch. */
export async function documentOf(
  json: GLTF.IGLTF,
  inside: Uint8Array | undefined,
  around: Surroundings,
): Promise<Document> {
  const { buffers = [], bufferViews = [] } = json;
  const resources: JSONDocument['resources'] = {};
  for (const [i, { uri }] of buffers.entries())
    resources[i] = (
      uri === undefined ? (inside ?? new Uint8Array()) : await bufferAt(uri, around)
    ) as Uint8Array<ArrayBuffer>;
  for (const view of bufferViews) {
    const { buffer, byteOffset = 0, byteLength } = (view.extensions?.[MESHOPT] ?? view) as ByteRange;
    const [{ uri }, { length }] = [buffers[buffer]!, resources[buffer]!];
    if (byteOffset + byteLength <= length) continue;
    const name = uri === undefined || uri.startsWith('data:') ? '' : ` ${quoted(pathOfUri(uri))}`;
    throw new FormatError(
      `Its buffer${name} is cut short: it has ${counted(length)} bytes, and needs ${counted(byteOffset + byteLength)}.`,
    );
  }
  const decoders = await decodersFor(json);
  const reading = new WebIO()
    .setLogger(new Logger(Logger.Verbosity.SILENT))
    .registerExtensions([
      EXTMeshGPUInstancing,
      EXTMeshoptCompression,
      KHRDracoMeshCompression,
      KHRNodeVisibility,
    ])
    .registerDependencies(decoders)
    .readJSON({
      json: { ...json, buffers: buffers.map((buffer, i) => ({ ...buffer, uri: String(i) })) },
      resources,
    });
  if (Object.keys(decoders).length === 0) return reading;
  return blamingFile(
    'Its compressed meshes are damaged. Export it again, or without compression',
    () => reading,
  );
}
