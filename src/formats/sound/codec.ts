import { FormatError } from '../text';

export interface Codec {
  readonly name: 'mp3' | 'vorbis' | 'opus';
  readonly sampleRate: number;
  readonly channels: number;
  /** The packets that set the decoder up. */
  readonly headers: readonly Uint8Array[];
}

const TITLES: Readonly<Record<Codec['name'], string>> = { mp3: 'MP3', vorbis: 'Vorbis', opus: 'Opus' };

/** The browser cannot decode a codec a packet at a time. It may still decode a whole file, if told the rate. */
export class NoDecoder extends FormatError {
  constructor(readonly codec: Pick<Codec, 'name' | 'sampleRate'>) {
    super(`This browser has no decoder for ${TITLES[codec.name]}. Convert the file to FLAC or WAV.`);
  }
}

/** For a browser with no such decoder: the file as a WAV in memory, at its own rate. Rejects with FormatError. */
export type DecodeWhole = (file: Blob, codec: NoDecoder['codec']) => Promise<Blob>;

/** Decodes packets from a cold start, with the browser's own decoder or, in Node, with a package. */
export async function decodePackets(codec: Codec, packets: readonly Uint8Array[]): Promise<Float32Array[]> {
  const { decode } = await ('process' in globalThis ? import('./codec-node') : import('./codec-web'));
  try {
    return await decode(codec, packets);
  } catch (cause) {
    if (cause instanceof FormatError) throw cause;
    throw new FormatError(`This file is damaged: its ${TITLES[codec.name]} cannot be decoded.`, undefined, {
      cause,
    });
  }
}
