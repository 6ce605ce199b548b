// All of this runs on the audio thread.
import type { Microphone } from '../engine/inputs';
import { BLOCK } from '../wasm/layout';
import type { Packet } from './packet';

/** Copies the first two channels of a worklet's input. One channel goes to both sides, and none is silence. */
export function takeInput(input: readonly Float32Array[], microphone: Microphone): void {
  for (let side = 0; side < microphone.length; side++) {
    if (input.length === 0) microphone[side]!.fill(0);
    else microphone[side]!.set(input[Math.min(side, input.length - 1)]!);
  }
}

/** Puts the input in place of the patch's figure. The patch's `screen(...)` settings stay. */
export class InputMonitor {
  /** Many microphones claim two channels and send one twice, which X against Y would show as a mere diagonal. */
  private stereo = false;

  show(microphone: Microphone, packet: Packet): void {
    const left = microphone[0];
    const right = microphone[1];
    for (let i = 0; i < BLOCK && !this.stereo; i++) this.stereo = left[i] !== right[i];
    packet.samples.x.set(left);
    packet.samples.y.set(right);
    packet.samples.brightness.fill(1);
    packet.view = this.stereo ? 'xy' : 'time';
    packet.coloured = packet.nonFinite = false;
    packet.gain = 1;
  }
}
