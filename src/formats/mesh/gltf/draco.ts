// Google's Draco decoder. Its WebAssembly is inside this module, so the page and the command get it in the same way.
import dataUrl from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js';
import { fromBase64 } from '../../bytes';
import { checkLimit } from '../../reader';
import { MAX_UNPACKED_BYTES } from './geometry';

const PAGE_BYTES = 65_536;

let compiled: Promise<WebAssembly.Module> | undefined;

/** A few bytes of Draco can claim any number of faces, and the decoder would take up to 2 GB for them. */
function limitGrowth(memory: WebAssembly.Memory, check: (bytes: number) => void): void {
  const grow = memory.grow.bind(memory);
  memory.grow = (pages) => {
    check(memory.buffer.byteLength + pages * PAGE_BYTES);
    return grow(pages);
  };
}

/** A new one for each file, since a damaged file can leave it unusable. */
export async function dracoDecoder(): Promise<unknown> {
  const module = await (compiled ??= WebAssembly.compile(fromBase64(dataUrl.split(',')[1]!)));
  const check = (bytes: number): void => checkLimit(bytes, MAX_UNPACKED_BYTES, 'bytes unpacked');
  let wanted = 0;
  const decoder = await createDecoder({
    instantiateWasm(imports, receive) {
      const instance = new WebAssembly.Instance(module, imports);
      Object.values(instance.exports)
        .filter((each) => each instanceof WebAssembly.Memory)
        .forEach((memory) => limitGrowth(memory, (bytes) => check((wanted = bytes))));
      receive(instance);
    },
    // It swallows a refusal of memory, and then gives up with no reason.
    onAbort: () => check(wanted),
    // What it would print, it also throws.
    printErr: () => undefined,
  });
  // Each array that is copied out is first allocated here, and a file can ask for the same one many times.
  const allocate = decoder._malloc;
  let copied = 0;
  decoder._malloc = (bytes) => {
    check((copied += bytes));
    return allocate(bytes);
  };
  return decoder;
}
