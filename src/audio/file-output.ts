import { FILE_LANES, FILE_PROCESSOR, type FileCommand } from './file-voice';
import workletUrl from './file-worklet?worker&url';
import type { Speakers } from './speakers';

/** The tape head, as the page needs it. Frames are the audio context's. */
export interface FileOutput {
  readonly sampleRate: number;
  send(command: FileCommand): void;
  /** The frame that is leaving the speakers at a time of `performance.now()`. */
  heardFrame(now: number): number;
  /** The earliest frame that a command sent now can count on being in time for. */
  reachableFrame(): number;
  close(): void;
}

/** Milliseconds in which a closed head has surely faded. */
const LINGER = 500;

/** Puts a tape head on the speakers' line. */
export async function openFileOutput(speakers: Speakers): Promise<FileOutput> {
  const context = speakers.native;
  await context.audioWorklet.addModule(workletUrl);
  const node = new AudioWorkletNode(context, FILE_PROCESSOR, {
    numberOfInputs: 0,
    outputChannelCount: [FILE_LANES],
  });
  node.connect(speakers.routing.file);
  const send = (command: FileCommand): void =>
    node.port.postMessage(command, command.kind === 'strip' ? command.lanes.map(({ buffer }) => buffer) : []);
  return {
    sampleRate: context.sampleRate,
    send,
    heardFrame: (now) => speakers.heardFrame(now),
    reachableFrame: () => speakers.reachableFrame(),
    close() {
      send({ kind: 'close' });
      setTimeout(() => node.disconnect(), LINGER);
    },
  };
}
