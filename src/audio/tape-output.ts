import { audibleFrame } from '../scope/audible';
import { TAPE_LANES, TAPE_PROCESSOR, type TapeCommand } from './tape-head';
import workletUrl from './tape-worklet?worker&url';

/** The tape head, as the page needs it. Frames are the audio context's. */
export interface TapeOutput {
  readonly sampleRate: number;
  send(command: TapeCommand): void;
  /** The frame that is leaving the speakers at a time of `performance.now()`. */
  heardFrame(now: number): number;
  /** The earliest frame that a command sent now can count on being in time for. */
  reachableFrame(): number;
  close(): void;
}

/** Seconds for a command to cross to the audio thread. */
const COMMAND_MARGIN = 0.05;
/** Milliseconds in which a closed head has surely faded. */
const LINGER = 500;

/** Puts a tape head in front of `input`. */
export async function openTapeOutput(context: AudioContext, input: AudioNode): Promise<TapeOutput> {
  await context.audioWorklet.addModule(workletUrl);
  const node = new AudioWorkletNode(context, TAPE_PROCESSOR, {
    numberOfInputs: 0,
    outputChannelCount: [TAPE_LANES],
  });
  node.connect(input);
  const send = (command: TapeCommand): void =>
    node.port.postMessage(command, command.kind === 'strip' ? command.lanes.map(({ buffer }) => buffer) : []);
  return {
    sampleRate: context.sampleRate,
    send,
    heardFrame: (now) => audibleFrame(context, now),
    reachableFrame: () =>
      Math.ceil((context.currentTime + context.baseLatency + COMMAND_MARGIN) * context.sampleRate),
    close() {
      send({ kind: 'close' });
      setTimeout(() => node.disconnect(), LINGER);
    },
  };
}
