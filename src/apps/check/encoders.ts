// Each export is made by the playground's own worker, and read back by the browser's decoders.
import { type Abilities, forecast } from '../../export/abilities';
import { Exporter, findAbilities } from '../../export/exporter';
import { type ExportFormat, planExport } from '../../export/plan';
import {
  type Check,
  circleError,
  circleText,
  compile,
  type Finding,
  judged,
  RATE,
  SAMPLE_TOLERANCE,
} from './check';
import { difference, pixelsOf, showsCircle } from './picture';

const RADIUS = 0.5;
const [SIDE, SECONDS, FPS] = [480, 0.6, 10];
/** Pictures are scaled down to this size before they are compared, so that an encoder's noise matters less than a wrong black level or colour. */
const COMPARED_SIDE = 30;
/** How far a video may differ from the PNG, in levels of 255, and how far its loudness may be wrong, in decibels. */
const [LEVEL_TOLERANCE, LOUDNESS_TOLERANCE] = [3, 1.5];

interface ExportResult {
  readonly file: File;
  readonly notes: readonly string[];
}

async function make(format: ExportFormat): Promise<ExportResult> {
  const patch = { text: `${circleText(RADIUS)}\nscreen(focus: 0.01)`, files: [] };
  const setup = { program: await compile(patch.text), moves: [], fit: true };
  const plan = planExport({ format, seconds: SECONDS, rate: RATE, size: [SIDE, SIDE], fps: FPS });
  const exporter = new Exporter(() => undefined);
  await exporter.start({ input: { kind: 'patch', setup, patch }, plan }, 'check');
  const state = exporter.state.peek();
  exporter.cancel();
  if (state.kind !== 'done') throw new Error(state.kind === 'failed' ? state.reason : undefined);
  return state;
}

const soundOf = async (file: File): Promise<AudioBuffer> =>
  new OfflineAudioContext(2, 1, RATE).decodeAudioData(await file.arrayBuffer());

/** Plays the video to its end, and leaves it on its last frame. */
function lastFrameOf(file: File): Promise<HTMLVideoElement> {
  const video = Object.assign(document.createElement('video'), { muted: true, playsInline: true });
  return new Promise<HTMLVideoElement>((resolve, reject) => {
    video.onended = () => resolve(video);
    video.onerror = reject;
    video.src = URL.createObjectURL(file);
    video.play().catch(reject);
  });
}

async function judgeWav({ file }: ExportResult): Promise<Finding> {
  const sound = await soundOf(file);
  const error = circleError(sound.getChannelData(0), sound.getChannelData(1), RADIUS);
  const isRight = error <= SAMPLE_TOLERANCE && sound.length === SECONDS * RATE;
  return judged(
    isRight,
    `Its ${sound.length} samples are within ${error.toExponential(0)} of their formula.`,
  );
}

async function judgeStill({ file }: ExportResult): Promise<Finding> {
  const shown = showsCircle(pixelsOf(await createImageBitmap(file), SIDE), RADIUS);
  return judged(shown, shown ? 'It shows the circle.' : 'It does not show the circle.');
}

async function judgeVideo({ file, notes }: ExportResult): Promise<Finding> {
  const facts = { type: file.type, bytes: file.size };
  const still = await createImageBitmap((await make('png')).file);
  const video = await lastFrameOf(file).catch(() => undefined);
  if (!video)
    return { verdict: 'limited', text: 'A file was made, but this browser did not play it back.', facts };
  const frame = pixelsOf(video, SIDE);
  URL.revokeObjectURL(video.src);
  if (!showsCircle(frame, RADIUS)) return judged(false, 'It does not show the circle.', facts);
  const levels = difference(averaged(frame), averaged(pixelsOf(still, SIDE)));
  const picture = `Its picture is within ${levels.toFixed(1)} of 255 levels of the PNG’s.`;
  if (levels > LEVEL_TOLERANCE) return judged(false, `${picture} The limit is ${LEVEL_TOLERANCE}.`, facts);

  const sound = await soundOf(file).catch(() => undefined);
  if (!sound)
    return {
      verdict: 'limited',
      text: [picture, ...notes, 'No sound was read back from it.'].join(' '),
      facts,
    };
  const middle = sound.getChannelData(0).subarray(0.1 * RATE, 0.4 * RATE);
  const power = middle.reduce((sum, sample) => sum + sample ** 2, 0) / middle.length;
  const decibels = Math.abs(10 * Math.log10(power / (RADIUS ** 2 / 2)));
  const text = [picture, `Its sound is within ${decibels.toFixed(1)} dB.`, ...notes].join(' ');
  if (!(decibels <= LOUDNESS_TOLERANCE)) return judged(false, text, facts);
  return { verdict: notes.length > 0 ? 'limited' : 'passed', text, facts };
}

/** Scales a picture down by averaging, because a browser's own scaling may skip pixels. */
function averaged({ data, width }: ImageData): ImageData {
  const block = width / COMPARED_SIDE;
  const sums = new Float32Array(4 * COMPARED_SIDE ** 2);
  data.forEach((level, i) => {
    const [x, y] = [(i >> 2) % width, (i >> 2) / width].map((place) => Math.floor(place / block));
    sums[4 * (y! * COMPARED_SIDE + x!) + (i % 4)]! += level / block ** 2;
  });
  return new ImageData(new Uint8ClampedArray(sums), COMPARED_SIDE);
}

let abilities: Promise<Abilities | undefined> | undefined;

const exportCheck = (
  name: string,
  format: ExportFormat,
  judge: (made: ExportResult) => Promise<Finding>,
): Check => ({
  name: `${name} export`,
  async run() {
    const offered = await (abilities ??= findAbilities());
    const obstacle = offered && forecast(format, offered).obstacle;
    // The obstacle's first sentence is the cause. The rest is advice for the Export panel, and is left out.
    if (obstacle) return { verdict: 'limited', text: obstacle.replace(/(?<=\.) .*/, '') };
    return judge(await make(format));
  },
});

export const EXPORT_CHECKS = [
  exportCheck('WAV', 'wav', judgeWav),
  exportCheck('PNG', 'png', judgeStill),
  exportCheck('GIF', 'gif', judgeStill),
  exportCheck('MP4', 'mp4', judgeVideo),
  exportCheck('WebM', 'webm', judgeVideo),
];
