import { FormatError } from '../text';

export interface Codec {
  readonly name: 'mp3' | 'vorbis' | 'opus' | 'aac';
  /** AAC's object type. */
  readonly profile?: number;
  readonly sampleRate: number;
  readonly channels: number;
  /** The packets that set the decoder up. */
  readonly headers: readonly Uint8Array[];
}

export const inNode = 'process' in globalThis;

const TITLES: Readonly<Record<Codec['name'], string>> = {
  mp3: 'MP3',
  vorbis: 'Vorbis',
  opus: 'Opus',
  aac: 'AAC',
};

/** The browser cannot decode a codec a packet at a time. It may still decode a whole file, if told the rate. */
export class NoDecoder extends FormatError {
  constructor(readonly codec: Pick<Codec, 'name' | 'sampleRate'>) {
    super(`This browser has no decoder for ${TITLES[codec.name]}. Convert the file to FLAC or WAV.`);
  }
}

export class Undecodable extends FormatError {
  constructor({ name }: Codec, cause?: unknown) {
    super(`This file is damaged: its ${TITLES[name]} cannot be decoded.`, undefined, { cause });
  }
}

/** For a browser with no such decoder: the file as a WAV in memory, at its own rate. Rejects with FormatError. */
export type DecodeWhole = (file: Blob, codec: NoDecoder['codec']) => Promise<Blob>;

/** Decodes packets from a cold start, with the browser's own decoder or, in Node, with a package or ffmpeg. */
export async function decodePackets(codec: Codec, packets: readonly Uint8Array[]): Promise<Float32Array[]> {
  const { decode } = await (inNode ? import('./codec-node') : import('./codec-web'));
  try {
    return await decode(codec, packets);
  } catch (cause) {
    throw cause instanceof FormatError ? cause : new Undecodable(codec, cause);
  }
}
