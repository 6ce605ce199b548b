// The filters round a module that runs at a multiple of the engine's rate. They are loaded only for a patch that does.
import { CELL } from '../layout';
import type { Program } from '../program';
import { Extension } from './extension';
import { writeInputs } from './inputs';
import { kernelFor } from './kernel';
import { type Treatment, writeOutputs } from './outputs';

const treatmentsOf = ({ coloured, heard, lanes }: Program): Treatment[] => [
  'filtered',
  'filtered',
  'brightness',
  ...Array<Treatment>(coloured ? 3 : 0).fill('picked'),
  ...Array<Treatment>(heard ? 2 : 0).fill('filtered'),
  ...lanes.map((): Treatment => 'picked'),
];

/** The program with the `Filters` in its module, and with inputs and outputs at the engine's rate. */
export function withFilters(program: Program): Program {
  const { oversample: factor, layout } = program;
  if (factor === 1) return program;
  const extension = new Extension(program.wasm, layout.image);
  const filter = { factor, kernel: kernelFor(factor) };
  const treated = treatmentsOf(program).map((treatment, i) => ({
    treatment,
    address: layout.outputs[i]! * CELL,
  }));
  const outputs = writeOutputs(extension, filter, treated).map((address) => address / CELL);
  const inputs = writeInputs(extension, filter, layout.inputs);
  const { wasm, image } = extension.finish();
  return { ...program, wasm, layout: { ...layout, image, inputs, outputs } };
}
