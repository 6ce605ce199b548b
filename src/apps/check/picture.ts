import { FIRST_PATCH } from '../../document/first-patch';
import { Engine } from '../../engine/engine';
import { type Energy, type Samples, Scope, type ScopeOptions } from '../../scope';
import { type Check, compile, type Finding, judged, median, RATE, sleep } from './check';

const FPS = 60;
/** The beam goes round this circle ten times in a frame. It has so many samples that the chords between them count as arcs. */
const RING = { radius: 0.5, hertz: 600, sampleRate: 192_000, frames: 12, focus: 0.01, persistence: 0.03 };
/** The share of the light that the renderer may misplace. */
const LIGHT_TOLERANCE = 0.01;
/** The share of the canvas's side that is one unit. */
const UNIT = 0.47;

const EFFECTS: Readonly<Record<string, ScopeOptions>> = {
  fire: { fire: 1 },
  water: { water: 0.5 },
  edges: { edges: 1 },
  tear: { tear: 1 },
  voxels: { backdrop: 'voxels' },
};

const EXTENSIONS = [
  'EXT_color_buffer_float',
  'EXT_color_buffer_half_float',
  'EXT_float_blend',
  'OES_texture_float_linear',
  'WEBGL_provoking_vertex',
];

export function pixelsOf(picture: CanvasImageSource, side: number): ImageData {
  const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
  const context = canvas.getContext('2d')!;
  context.drawImage(picture, 0, 0, side, side);
  return context.getImageData(0, 0, side, side);
}

/** Whether a square picture has a bright circle of that radius, and is dark inside it. */
export function showsCircle({ data, width }: ImageData, radius: number): boolean {
  const greenAt = (distance: number, angle: number): number => {
    const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) =>
      Math.floor(width * (0.5 + UNIT * distance * part)),
    );
    return data[4 * (y! * width + x!) + 1]!;
  };
  return [1, 2, 3, 4, 5, 6].every((angle) => greenAt(radius, angle) > 120 && greenAt(radius / 3, angle) < 70);
}

/** The mean difference of two pictures of one size, in levels of 255. */
export const difference = (first: ImageData, second: ImageData): number =>
  first.data.reduce((sum, level, i) => sum + Math.abs(level - second.data[i]!), 0) /
  (0.75 * first.data.length);

function drawRing(scope: Scope): void {
  const { radius, hertz, sampleRate, frames } = RING;
  const channel = (wave: (angle: number) => number): Float32Array =>
    Float32Array.from(
      { length: sampleRate / FPS },
      (_, n) => radius * wave((2 * Math.PI * hertz * (n + 1)) / sampleRate),
    );
  const samples = { x: channel(Math.cos), y: channel(Math.sin) };
  for (let frame = 0; frame < frames; frame++) {
    scope.feed(samples, sampleRate);
    scope.draw();
  }
}

/** Σ|light − truth| / Σ truth. The truth is a Gaussian across the ring, which fades along it behind the beam. */
function misplacedLight({ data, width, height, pixelsPerUnit }: Energy): number {
  const { radius, hertz, frames, focus, persistence } = RING;
  const decay = 1 / (hertz * persistence);
  const allTurns = (decay * (1 - Math.exp(-frames / FPS / persistence))) / (1 - Math.exp(-decay));
  let [wrong, all] = [0, 0];
  data.forEach((light, i) => {
    const x = ((i % width) + 0.5 - width / 2) / pixelsPerUnit;
    const y = (height / 2 - Math.floor(i / width) - 0.5) / pixelsPerUnit;
    const distance = Math.hypot(x, y);
    const across = Math.exp(-0.5 * ((distance - radius) / focus) ** 2) / (Math.sqrt(2 * Math.PI) * focus);
    const turnsAgo = (1 - Math.atan2(y, x) / (2 * Math.PI)) % 1;
    const truth =
      (across * allTurns * Math.exp(-decay * turnsAgo)) / (2 * Math.PI * Math.sqrt(distance * radius));
    wrong += Math.abs(light - truth);
    all += truth;
  });
  return wrong / all;
}

/** Runs `work` with a new scope on the canvas. Rejects if WebGL reports an error or loses its context. */
async function withScope<Result>(
  canvas: HTMLCanvasElement,
  side: number,
  options: ScopeOptions,
  work: (scope: Scope, gl: WebGL2RenderingContext) => Result | Promise<Result>,
): Promise<Result> {
  canvas.width = canvas.height = side;
  const scope = new Scope(canvas, options);
  const gl = canvas.getContext('webgl2')!;
  try {
    await scope.ready;
    const result = await work(scope, gl);
    const error = gl.getError();
    if (error !== gl.NO_ERROR) throw new Error(`WebGL reported error 0x${error.toString(16)}.`);
    return result;
  } finally {
    scope.dispose();
  }
}

function factsOf(gl: WebGL2RenderingContext): Finding['facts'] {
  const masked = String(gl.getParameter(gl.RENDERER));
  const info = masked.startsWith('WebKit') ? gl.getExtension('WEBGL_debug_renderer_info') : null;
  return {
    renderer: info ? String(gl.getParameter(info.UNMASKED_RENDERER_WEBGL)) : masked,
    ...Object.fromEntries(EXTENSIONS.map((name) => [name, gl.getExtension(name) !== null])),
  };
}

export const lightCheck: Check = {
  name: 'Picture',
  run(canvas) {
    const { focus, persistence, radius } = RING;
    return withScope(canvas, 512, { focus, persistence, upsample: false }, (scope, gl) => {
      drawRing(scope);
      const shown = showsCircle(pixelsOf(canvas, 512), radius);
      const share = misplacedLight(scope.readEnergy());
      const floats = gl.getExtension('EXT_float_blend') ? '32-bit' : 'half';
      const text = `${(100 * share).toFixed(2)}% of a circle’s light is misplaced, in ${floats} floats. The limit is 1%.`;
      return judged(
        shown && share < LIGHT_TOLERANCE,
        shown ? text : `The screen does not show the circle. ${text}`,
        factsOf(gl),
      );
    });
  },
};

export const effectsCheck: Check = {
  name: 'Effects',
  async run(canvas) {
    const pictureWith = (options: ScopeOptions): Promise<ImageData> =>
      withScope(canvas, 256, options, (scope) => {
        drawRing(scope);
        return pixelsOf(canvas, 256);
      });
    const plain = await pictureWith({});
    const unseen: string[] = [];
    for (const [name, options] of Object.entries(EFFECTS))
      if (difference(await pictureWith(options), plain) < 0.1) unseen.push(name);
    if (unseen.length > 0) return judged(false, `These left the picture as it was: ${unseen.join(', ')}.`);
    return judged(true, `All ${Object.keys(EFFECTS).length} compile, and change the picture.`);
  },
};

/** The side in pixels, as in the manual's benchmark; the frames that warm up; and the most frames that are timed. */
const [TIMED_SIDE, WARM_UP, TIMED_FRAMES] = [880, 5, 40];
/** Timing stops after this many milliseconds on a slow device. */
const ENOUGH = 4000;

export const frameCheck: Check = {
  name: 'Frame time',
  async run(canvas) {
    const engine = new Engine({ sampleRate: RATE });
    engine.load(await compile(FIRST_PATCH));
    const times = await withScope(canvas, TIMED_SIDE, {}, async (scope, gl) => {
      const timeFrame = (samples: Samples): number => {
        const began = performance.now();
        scope.feed(samples, RATE);
        scope.draw();
        // Reading a pixel waits for the GPU to finish.
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        return performance.now() - began;
      };
      const all: number[] = [];
      const deadline = performance.now() + ENOUGH;
      while (
        all.length < 2 * WARM_UP ||
        (all.length < WARM_UP + TIMED_FRAMES && performance.now() < deadline)
      ) {
        await sleep(0);
        all.push(timeFrame(engine.render(RATE / FPS)));
      }
      return all.slice(WARM_UP);
    });
    const usual = median(times);
    const text = `The opening patch takes ${usual.toFixed(1)} ms a frame at ${TIMED_SIDE} px.`;
    const facts = { frames: times.length, 'slowest, ms': Math.max(...times).toFixed(1) };
    return usual <= 1000 / FPS
      ? { verdict: 'passed', text, facts }
      : { verdict: 'limited', text: `${text} That is under ${FPS} frames a second.`, facts };
  },
};
