// Runs a decoder that is written in C. Its package loads it only in Node, so the bare module is taken from there.
import { fromBase64 } from '../bytes';

export interface CLibrary<Functions> {
  readonly functions: Functions;
  /** The address of so many new bytes. */
  readonly allocate: (size: number) => number;
  /** The address of a copy. */
  readonly copyIn: (bytes: Uint8Array) => number;
  /** It is valid until the next call into the library. */
  readonly bytesAt: (address: number, size: number) => Uint8Array;
}

function stop(): never {
  throw new Error('the decoder gave up');
}

/**
 * `module` is a data: address, which works alike in a worker and in Node. Each file gets a new instance,
 * so that a failure leaves nothing behind.
 */
export async function instantiate<Functions>(module: string): Promise<CLibrary<Functions>> {
  const { instance } = await WebAssembly.instantiate(fromBase64(module.slice(module.indexOf(',') + 1)), {
    env: { setjmp: () => 0, longjmp: stop },
    wasi_snapshot_preview1: {
      environ_sizes_get: () => 0,
      ...Object.fromEntries(
        ['environ_get', 'proc_exit', 'fd_close', 'fd_seek', 'fd_write'].map((name) => [name, stop]),
      ),
    },
  });
  const functions = instance.exports as Functions & {
    memory: WebAssembly.Memory;
    malloc(size: number): number;
  };
  const bytesAt = (address: number, size: number): Uint8Array =>
    new Uint8Array(functions.memory.buffer, address, size);
  function allocate(size: number): number {
    const address = functions.malloc(size);
    if (address === 0) throw new Error('there is not enough memory');
    return address;
  }
  function copyIn(bytes: Uint8Array): number {
    const address = allocate(bytes.length);
    bytesAt(address, bytes.length).set(bytes);
    return address;
  }
  return { functions, allocate, copyIn, bytesAt };
}
