declare module 'draco3dgltf/draco_decoder_gltf_nodejs.js' {
  /** As much of an Emscripten module as is used. */
  export default function createDecoder(settings: {
    instantiateWasm: (
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance) => void,
    ) => void;
    onAbort: () => void;
    printErr: (text: string) => void;
  }): Promise<{ _malloc: (bytes: number) => number }>;
}
