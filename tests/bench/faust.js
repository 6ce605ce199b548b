import { fileURLToPath } from 'node:url';
import {
  FaustCompiler,
  FaustMonoDspGenerator,
  instantiateFaustModuleFromFile,
  LibFaust,
} from '@grame/faustwasm/dist/esm/index.js';
import { BLOCK, RATE } from './measure.js';

const library = fileURLToPath(import.meta.resolve('@grame/faustwasm/libfaust-wasm/libfaust-wasm.js'));
const compiler = new FaustCompiler(new LibFaust(await instantiateFaustModuleFromFile(library)));

export const FAUST_VERSION = compiler.version();

/** Faust's text to something that plays. */
export async function startFaust(code, flags = '-ftz 0') {
  const generator = await new FaustMonoDspGenerator().compile(
    compiler,
    'bench',
    `import("stdfaust.lib");\n${code}`,
    flags,
  );
  const processor = await generator.createOfflineProcessor(RATE, BLOCK);
  const { fInstance, fDSP, fAudioInputs, fAudioOutputs } = processor.fDSPCode;
  const { compute } = fInstance.api.fExports;
  return {
    render: (count) => processor.render([], count),
    /** Straight into its WebAssembly, so Faust pays nothing for a host, and Bowditch pays for all of its own. */
    block: () => compute(fDSP, BLOCK, fAudioInputs, fAudioOutputs),
  };
}
