import { FormatError } from '../text';

/** A sound file that is read a piece at a time. */
export interface SoundFile {
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
  /** What was wrong with the file and was made good, such as a length in its header. */
  readonly warnings: readonly string[];
  /** An array for each channel, shorter than `count` only at the end. Rejects with FormatError. */
  read(start: number, count: number): Promise<Float32Array[]>;
  /** Frees the decoder. */
  close(): void;
}

/** Whether a file is sound, by its content. */
export const isSound = async (file: Blob): Promise<boolean> => Promise.resolve(file.size < 0);

/** Rejects with FormatError. */
export const openSound = async (file: Blob): Promise<SoundFile> =>
  Promise.reject(new FormatError(`Not written: ${file.size}`));
