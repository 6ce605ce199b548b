// Node has no decoder for video, so the machine's ffmpeg decodes it. ffmpeg is given packets through a pipe, in a
// container that is written here: it sees no file and no file's name, and may open nothing else.
import { EncodedPacketSink, type InputVideoTrack, type VideoCodec } from 'mediabunny';
import type { VideoFile } from '../../library/drawing/moving-picture';
import { join, word } from '../bytes';
import { load } from '../sound/codec-node';
import { CODEC_NAMES, type Decode, indexAt, NoVideoDecoder } from './codec';
import { openContainer } from './container';

/** As much of `node:child_process` as is used. */
interface Processes {
  readonly spawn: (program: string, args: readonly string[], options: typeof OPTIONS) => Child;
}

interface Child {
  readonly stdin: {
    on(event: 'error', hear: () => void): void;
    write(bytes: Uint8Array, done: (error?: Error | null) => void): void;
    end(): void;
  };
  readonly stdout: AsyncIterable<Uint8Array>;
  readonly stderr: { on(event: 'data', hear: (text: Uint8Array) => void): void };
  on(event: 'error' | 'close', hear: (outcome: { code?: string } | number | null) => void): void;
  kill(signal: 'SIGKILL'): void;
}

/** Windows looks for a program in the current folder first, and that may hold a stranger's files. */
const OPTIONS = { cwd: '/', windowsHide: true } as const;
/** Characters of what ffmpeg says that are kept. */
const MAX_LOG = 4096;

const MATROSKA_CODECS: Readonly<Record<VideoCodec, string>> = {
  avc: 'V_MPEG4/ISO/AVC',
  hevc: 'V_MPEGH/ISO/HEVC',
  vp8: 'V_VP8',
  vp9: 'V_VP9',
  av1: 'V_AV1',
  prores: 'V_PRORES',
};
const TURNS = { 0: [], 90: ['transpose=clock'], 180: ['hflip', 'vflip'], 270: ['transpose=cclock'] };

/** Matroska's elements (RFC 9559). */
const ID = {
  header: 0x1a45dfa3,
  docType: 0x4282,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  tracks: 0x1654ae6b,
  track: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  defaultDuration: 0x23e383,
  codec: 0x86,
  codecPrivate: 0x63a2,
  video: 0xe0,
  width: 0xb0,
  height: 0xba,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  block: 0xa3,
};
const UNKNOWN_SIZE = Uint8Array.of(0xff);
const NANOSECONDS = 1e9;

/** An identifier, a size of eight bytes, and the contents. */
function element(id: number, ...parts: (Uint8Array | string | number)[]): Uint8Array {
  const body = join(
    parts.map((part) =>
      typeof part === 'number'
        ? word(part)
        : typeof part === 'string'
          ? new TextEncoder().encode(part)
          : part,
    ),
  );
  return join([word(id).subarray(Math.clz32(id) >> 3), word(2 ** 24), word(body.length), body]);
}

/** The packets from the key frame before `from`. Each frame's time is its place in `stamps`, as seconds, so none can be taken for another. */
async function* asMatroska(
  video: VideoFile,
  track: InputVideoTrack,
  from: number,
): AsyncGenerator<Uint8Array> {
  const codec = (await track.getCodec())!;
  const config = (await track.getDecoderConfig())!;
  const setup = codec === 'prores' ? config.codec : (config.description as Uint8Array | undefined);
  const entry = element(
    ID.track,
    element(ID.trackNumber, 1),
    element(ID.trackType, 1),
    element(ID.defaultDuration, NANOSECONDS),
    element(ID.codec, MATROSKA_CODECS[codec]),
    setup ? element(ID.codecPrivate, setup) : '',
    element(ID.video, element(ID.width, config.codedWidth!), element(ID.height, config.codedHeight!)),
  );
  yield join([
    element(ID.header, element(ID.docType, 'matroska')),
    word(ID.segment),
    UNKNOWN_SIZE,
    element(ID.info, element(ID.timestampScale, NANOSECONDS)),
    element(ID.tracks, entry),
  ]);
  const sink = new EncodedPacketSink(track);
  let packet = (await sink.getKeyPacket(video.stamps[from]!)) ?? (await sink.getFirstPacket());
  for (; packet; packet = await sink.getNextPacket(packet)) {
    // Track 1, no later than its cluster, and whether it is a key frame.
    const head = Uint8Array.of(0x81, 0, 0, packet.type === 'key' ? 0x80 : 0);
    const time = element(ID.timestamp, indexAt(video, packet.timestamp));
    yield element(ID.cluster, time, element(ID.block, head, packet.data));
  }
}

async function argumentsFor(
  { width, height }: VideoFile,
  track: InputVideoTrack,
  from: number,
): Promise<string[]> {
  const rotation = await track.getRotation();
  const filters = [
    // This drops the frames before `from`, and fills the place of one that is damaged.
    `fps=1:start_time=${from}:eof_action=pass`,
    `scale=${rotation % 180 === 0 ? `${width}:${height}` : `${height}:${width}`}:flags=area+accurate_rnd+full_chroma_int`,
    'format=rgb24',
    ...TURNS[rotation],
    ...((await track.getFlip()) ? ['hflip'] : []),
  ];
  const input = '-protocol_whitelist pipe -probesize 32 -noautorotate -copyts -f matroska -i pipe:0';
  return `-nostdin -v error ${input} -vf ${filters.join()} -vsync 0 -f rawvideo pipe:1`.split(' ');
}

/** It ends when ffmpeg stops reading, or where the file does. */
async function feed({ stdin }: Child, pieces: AsyncIterable<Uint8Array>): Promise<void> {
  stdin.on('error', () => undefined);
  try {
    for await (const piece of pieces) if (await new Promise((done) => stdin.write(piece, done))) return;
  } catch {
    // The frames that follow do not come, and whoever wants one says so.
  } finally {
    stdin.end();
  }
}

export const decode: Decode = async function* (video, from) {
  const { spawn } = await load<Processes>('node:child_process');
  const input = openContainer(video.file);
  let child: Child | undefined;
  try {
    const track = (await input.getPrimaryVideoTrack())!;
    const running = (child = spawn('ffmpeg', await argumentsFor(video, track, from), OPTIONS));
    const ended = new Promise<{ code?: string } | number | null>((resolve) => {
      running.on('error', resolve);
      running.on('close', resolve);
    });
    let log = '';
    child.stderr.on('data', (text) => (log = (log + new TextDecoder().decode(text)).slice(0, MAX_LOG)));
    void feed(child, asMatroska(video, track, from));

    const frame = new Uint8Array(3 * video.width * video.height);
    let [index, filled] = [from, 0];
    for await (let piece of child.stdout) {
      while (piece.length > 0) {
        const part = piece.subarray(0, frame.length - filled);
        frame.set(part, filled);
        [piece, filled] = [piece.subarray(part.length), (filled + part.length) % frame.length];
        if (filled === 0) yield [index++, () => frame.slice()];
      }
    }
    const refusal = refusalOf(await ended, log, (await track.getCodec())!);
    if (refusal) throw new NoVideoDecoder(refusal);
  } finally {
    child?.kill('SIGKILL');
    input.dispose();
  }
};

/** Nothing, if ffmpeg did what it could with the packets. */
function refusalOf(
  outcome: { code?: string } | number | null,
  log: string,
  codec: VideoCodec,
): string | undefined {
  const code = typeof outcome === 'number' ? outcome : outcome?.code;
  if (code === 'ENOENT')
    return 'Video is decoded by ffmpeg, and none was found on PATH. Install ffmpeg, or convert the file to GIF.';
  if (typeof code !== 'number' || code === 126 || code === 127)
    return `Video is decoded by ffmpeg, which could not be run (${code ?? 'it was stopped'}). Mend that, or convert the file to GIF.`;
  return /Decoder .*not found|no decoder found|Unknown input format/i.test(log)
    ? `This machine's ffmpeg has no decoder for ${CODEC_NAMES[codec]}. Install a fuller one, or convert the file to WebM with VP9.`
    : undefined;
}
