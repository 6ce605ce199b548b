// Videos whose frames show their numbers, and what ffmpeg finds in them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const [WIDTH, HEIGHT] = [160, 96];
const BITS = 10;

/** A disc that moves and grows. Above it is the frame's number, as a row of squares with the lowest bit on the left. */
function drawn(frame: number): Uint8Array {
  const [x, y, radius] = [
    70 + 45 * Math.sin(frame * 0.9),
    60 + 8 * Math.cos(frame * 0.7),
    10 + (frame % 9) * 1.5,
  ];
  return new Uint8Array(WIDTH * HEIGHT).map((_, i) => {
    const [column, row] = [i % WIDTH, Math.floor(i / WIDTH)];
    if (row >= 20) return Math.hypot(column - x, row - y) < radius ? 255 : 0;
    const isInside = row >= 4 && row < 16 && column % 16 >= 3 && column % 16 < 13;
    return isInside && (frame >> (column >> 4)) & 1 ? 255 : 0;
  });
}

/** Where each bit is, when the picture goes from -1 to 1. */
export const BIT_PLACES = Array.from({ length: BITS }, (_, bit) => [(16 * bit + 8) / 80 - 1, (48 - 10) / 80]);

/** The number that samples of a raster show. */
export function numberScanned({
  x,
  y,
  brightness,
}: Record<'x' | 'y' | 'brightness', ArrayLike<number>>): number {
  const isLit = ([across, up]: number[]) =>
    Array.from(x).some((_, i) => Math.hypot(x[i] - across, y[i] - up) < 0.05 && brightness[i] > 0.5);
  return BIT_PLACES.reduce((sum, place, bit) => sum + (isLit(place) ? 2 ** bit : 0), 0);
}

function inFolder<Result>(
  work: (run: (program: string, args: string, input?: Uint8Array) => Buffer, folder: string) => Result,
) {
  const cwd = mkdtempSync(join(tmpdir(), 'bowditch-video-'));
  try {
    return work(
      (program, args, input) =>
        execFileSync(program, ['-v', 'error', ...args.split(/ +/)], {
          cwd,
          input,
          maxBuffer: 2 ** 28,
          stdio: 'pipe',
        }),
      cwd,
    );
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export const H264 = '-c:v libx264 -preset ultrafast -bf 3 -g 40 -pix_fmt yuv420p';
/** For H.264: about 3 MB in 400 frames, which is enough for a file to be left on the disk. */
export const PADDED = '-b:v 1500k -minrate 1500k -maxrate 1500k -bufsize 1M -x264-params nal-hrd=cbr';
export const VP9 = '-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -g 40 -pix_fmt yuv420p';

/** At 25 a second. `options` end with the container's name. With `again`, it is then copied: the first result is `$`. */
export function videoOf(frames: number, options: string, again?: string): Buffer {
  const raw = Buffer.concat(Array.from({ length: frames }, (_, frame) => drawn(frame)));
  return inFolder((run, folder) => {
    run('ffmpeg', `-f rawvideo -pix_fmt gray -s ${WIDTH}x${HEIGHT} -r 25 -i - ${options} first`, raw);
    if (again) run('ffmpeg', `${again.replaceAll('$', 'first')} second`);
    return readFileSync(join(folder, again ? 'second' : 'first'));
  });
}

/** Each kind as the options of `videoOf`. */
export const KINDS: Record<string, [options: string, again?: string]> = {
  'MP4 with B-frames': [`${H264} -f mp4`],
  'MP4 in fragments': [`${H264} -movflags frag_keyframe+empty_moov -f mp4`],
  'MP4 with open groups': [`${H264} -x264-params open-gop=1 -f mp4`],
  'MP4 that an editor has trimmed': [`${H264} -f mp4`, '-ss 0.28 -i $ -c copy -f mp4'],
  'MOV that is turned, at a rate that varies': [
    `-vf transpose=clock,select=mod(n\\,7)*mod(n\\,5)+not(n) -vsync vfr ${H264} -f mov`,
    '-i $ -c copy -metadata:s:v rotate=90 -f mov',
  ],
  'MP4 with pixels that are not square': [`-vf scale=120:96,setsar=4/3 ${H264} -f mp4`],
  'WebM with VP9': [`${VP9} -f webm`],
  'WebM with VP8, as it is recorded': [
    '-c:v libvpx -deadline realtime -b:v 400k -pix_fmt yuv420p -live 1 -f webm',
  ],
  'Matroska with pixels that are not square': [`-vf scale=200:96,setsar=4/5 ${H264} -f matroska`],
};

export interface Shown {
  /** Seconds from the first frame. */
  readonly time: number;
  readonly number: number;
  /** Where dark meets light, when the picture goes from -1 to 1. */
  readonly edge: () => number[][];
}

function edgeOf(pixels: Uint8Array): number[][] {
  const edge: number[][] = [];
  for (let row = 0; row < HEIGHT - 1; row++) {
    for (let column = 0; column < WIDTH - 1; column++) {
      for (const [right, down] of [
        [1, 0],
        [0, 1],
      ]) {
        const [here, there] = [pixels[row * WIDTH + column], pixels[(row + down) * WIDTH + column + right]];
        if (here < 128 !== there < 128)
          edge.push([(column + 0.5 + right / 2) / 80 - 1, (47.5 - row - down / 2) / 80]);
      }
    }
  }
  return edge;
}

/** The frames as ffmpeg shows them: upright, and with square pixels. */
export const shownIn = (video: Uint8Array): Shown[] =>
  inFolder((run, folder) => {
    writeFileSync(join(folder, 'video'), video);
    const listing = run(
      'ffprobe',
      '-select_streams v -show_entries frame=best_effort_timestamp_time -of json video',
    );
    const times: number[] = JSON.parse(listing.toString()).frames.map((frame) =>
      Number(frame.best_effort_timestamp_time),
    );
    const raw = run('ffmpeg', '-i video -vsync 0 -vf scale=iw*sar:ih -pix_fmt gray -f rawvideo -');
    if (raw.length !== times.length * WIDTH * HEIGHT) throw new Error('ffmpeg shows frames of another size.');
    return times.map((time, i) => {
      const pixels = raw.subarray(i * WIDTH * HEIGHT, (i + 1) * WIDTH * HEIGHT);
      const number = BIT_PLACES.reduce(
        (sum, _, bit) => sum + (pixels[10 * WIDTH + 16 * bit + 8] > 127 ? 2 ** bit : 0),
        0,
      );
      return { time: time - times[0], number, edge: () => edgeOf(pixels) };
    });
  });

/** How far lit samples are from an edge, or the edge from them, at the worst: as a share of the picture's width. */
export function gapFrom(
  edge: number[][],
  { x, y, brightness }: Record<'x' | 'y' | 'brightness', ArrayLike<number>>,
): number {
  const lit = Array.from(x).flatMap((_, i) => (brightness[i] > 0.5 ? [[x[i], y[i]]] : []));
  const furthest = (from: number[][], to: number[][]) =>
    Math.max(
      ...from.map(([a, b]) =>
        to.reduce((least, [c, d]) => Math.min(least, Math.hypot(a - c, b - d)), Infinity),
      ),
    );
  return Math.max(furthest(lit, edge), furthest(edge, lit)) / 2;
}

/** A time for each cycle at 20 Hz, from the cycle `first`, in the language. */
export const atTimes = (times: number[], first = 0): string =>
  `keys(t * 20 + 0.5, ${first}..${first + times.length - 1}, [${times.map((time) => time.toFixed(4)).join()}], curve: "step")`;
