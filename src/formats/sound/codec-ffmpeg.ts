// Node has no decoder for AAC, so the machine's ffmpeg decodes it. ffmpeg is given
// packets through a pipe, in a format that is named: it sees no file and no file's name, and may open nothing else.
import { join, word } from '../bytes';
import { FormatError } from '../text';
import type { Codec } from './codec';
import { load } from './codec-node';
import { openWave } from './wave';

/** As much of `node:child_process` as is used. */
interface Processes {
  readonly execFile: (
    program: string,
    args: readonly string[],
    options: typeof OPTIONS,
    done: (
      error: (Error & { code?: string | number }) | null,
      out: Uint8Array<ArrayBuffer>,
      log: Uint8Array,
    ) => void,
  ) => { readonly stdin?: { on(event: 'error', hear: () => void): void; end(bytes: Uint8Array): void } };
}

/** Windows looks for a program in the current folder first, and that may hold a stranger's files. */
const OPTIONS = { cwd: '/', encoding: 'buffer', maxBuffer: 2 ** 28, windowsHide: true } as const;
const CONVERT = 'convert the file to FLAC or WAV';
const FLV_HEADER = Uint8Array.of(0x46, 0x4c, 0x56, 1, 4, 0, 0, 0, 9, 0, 0, 0, 0);
const FLV_TAG = 11;

/** FLV is the simplest container that holds MP4's configuration as it is. A tag is its kind, size, time and body, and its size again. */
function asFlv(config: Uint8Array, packets: readonly Uint8Array[]): Uint8Array {
  const tags = [config, ...packets].flatMap((body, index) => {
    const size = body.length + 2;
    const milliseconds = 20 * index;
    const head = [
      word((8 << 24) | size),
      word(milliseconds << 8),
      Uint8Array.of(0, 0, 0, 0xaf, index === 0 ? 0 : 1),
    ];
    return [...head, body, word(FLV_TAG + size)];
  });
  return join([FLV_HEADER, ...tags]);
}

export async function decodeAac(
  { headers: [config] }: Codec,
  packets: readonly Uint8Array[],
): Promise<Float32Array[]> {
  const { execFile } = await load<Processes>('node:child_process');
  const input = `-protocol_whitelist pipe -f ${config ? 'flv' : 'aac'} -i pipe:0`;
  const args = `-nostdin -v error -xerror ${input} -c:a pcm_f32le -f wav pipe:1`.split(' ');
  const wav = await new Promise<Uint8Array<ArrayBuffer>>((resolve, reject) => {
    const { stdin } = execFile('ffmpeg', args, OPTIONS, (error, out, log) => {
      if (error) reject(explained(error, new TextDecoder().decode(log)));
      else resolve(out);
    });
    // If it stops reading, its status says why.
    stdin?.on('error', () => undefined);
    stdin?.end(config ? asFlv(config, packets) : join(packets));
  });
  const track = await openWave(new Blob([wav]), () => undefined).catch((cause: unknown) => {
    throw new Error('ffmpeg gave no samples.', { cause });
  });
  return track.read(0, track.frames);
}

/** An error that is left as it is means that the packets are damaged. */
function explained(error: Error & { code?: string | number }, log: string): Error {
  if (error.code === 'ENOENT')
    return new FormatError(
      `AAC is decoded by ffmpeg, and none was found on PATH. Install ffmpeg, or ${CONVERT}.`,
    );
  if (typeof error.code !== 'number' || error.code === 126 || error.code === 127)
    return new FormatError(
      `AAC is decoded by ffmpeg, which could not be run (${error.code ?? 'it was stopped'}). Mend that, or ${CONVERT}.`,
    );
  if (
    /Audio object type \d+ is not implemented|Decoder .*not found|no decoder found|Unknown input format/i.test(
      log,
    )
  )
    return new FormatError(
      `This machine's ffmpeg has no decoder for this kind of AAC. Install a newer one, or ${CONVERT}.`,
    );
  return error;
}
