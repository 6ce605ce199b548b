import { fileURLToPath } from 'node:url';
import {
  FaustCompiler,
  FaustMonoDspGenerator,
  instantiateFaustModuleFromFile,
  LibFaust,
} from '@grame/faustwasm/dist/esm/index.js';
import { BLOCK, RATE } from '../measure.js';
import { EYE, FIGURES, STAR, STEP } from '../workloads.js';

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
    set: (name, value) => processor.fDSPCode.setParamValue(`/bench/${name}`, value),
    /** Those of the last `block`. */
    outputs: () => processor.fDSPCode.fOutChannels,
    render: (count) => processor.render([], count),
    /** Straight into its WebAssembly, so Faust pays nothing for a host, and Bowditch pays for all of its own. */
    block: () => compute(fDSP, BLOCK, fAudioInputs, fAudioOutputs),
  };
}

/** Every way that Faust's library has to make a cosine and a sine of `f`. */
const RINGS = {
  'os.quadosc': ['os.quadosc(f)'],
  'os.quadosc, -double': ['os.quadosc(f)', '-double'],
  'os.oscq': ['os.oscq(f)'],
  'os.oscrq': ['os.oscrq(f) : ro.cross(2)'],
  'os.osc': ['os.osccos(f), os.osc(f)'],
  'os.m_oscsin': ['os.m_osccos(f), os.m_oscsin(f)'],
};

const circles = (count) => `process = par(k, ${count}, ring(55 * (k + 1))) :> /(${count}), /(${count});`;
const lookUp = (values) => `rdtable(waveform{${values.map((value) => value.toFixed(9))}}, i)`;

const PROGRAMS = {
  circle: 'process = ring(55);',
  circles32: circles(32),
  circles256: circles(256),
  fm: 'f = 220 + 110 * sine(55); process = os.osccos(f), os.osc(f);',
  solid: `
    turn(f, p, q) = p * cosine(f) - q * sine(f), p * sine(f) + q * cosine(f);
    lens(x, y, z) = x * k, y * k with { k = ${EYE} / (${EYE} - z); };
    figure(z, x) = x, turn(0.3, 0.4 * sine(330), z);
    process = turn(0.5, 0.4 * cosine(440), 0.4 * sine(220)) : figure : lens;`,
  // Faust's own tanh calls out to JavaScript, so it is tabulated.
  shaping:
    'shape(x) = ba.tabulate(0, ma.tanh, 1024, -3.1, 3.1, 3 * x).lin; process = shape(cosine(220)), shape(sine(330));',
  echo: 'line = *(0.4) : fi.svf.lp(800, 2) : (+ : @(479)) ~ *(0.5) : mem; process = ring(220) : line, line;',
  chaos: `
    next(x, y, z) = x + ${STEP} * 10 * (y - x), y + ${STEP} * (x * (28 - z) - y + 1), z + ${STEP} * (x * y - 8 / 3 * z);
    process = next ~ si.bus(3) : /(30), !, (_ - 25) / 30;`,
  table: `
    gone = os.lf_sawpos(55) * 64;
    along(at) = at(int(gone)) + (at(int(gone) + 1) - at(int(gone))) * (gone - int(gone));
    x(i) = ${lookUp([...STAR, STAR[0]].map(([x]) => x))};
    y(i) = ${lookUp([...STAR, STAR[0]].map(([, y]) => y))};
    process = along(x), along(y);`,
  joined: `
    gone = os.lf_sawpos(55) * 16;
    i = int(gone);
    wave(turns) = rdtable(4096, os.sinwaveform(4096), int(turns * 4096) & 4095);
    process = ${[0, 1].map((axis) => `0.2 * wave(gone * ${lookUp(FIGURES.map((figure) => figure[axis]))}) + ${lookUp(FIGURES.map((figure) => figure[2 + axis]))}`)};`,
};

/** Each way that a workload is written, by name. */
export function faustWays(workload) {
  const program = PROGRAMS[workload];
  const rings = Object.entries(RINGS).slice(0, /ring|sine/.test(program) ? undefined : 1);
  const start = (ring, flags) => () =>
    startFaust(`ring(f) = ${ring}; cosine(f) = ring(f) : _, !; sine(f) = ring(f) : !, _;\n${program}`, flags);
  return rings.map(([name, [ring, flags]]) => [rings.length > 1 ? name : '', start(ring, flags)]);
}
