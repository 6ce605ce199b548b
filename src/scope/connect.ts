import { audibleFrame } from './audible';
import { Playout, type SampleSink } from './playout';
import type { TapBlock } from './tap.worklet';
import tapUrl from './tap.worklet?worker&url';

interface Display extends SampleSink {
  draw(frameTime: number): void;
}

/** A context registers a processor's name only once. */
const loading = new WeakMap<BaseAudioContext, Promise<void>>();

function loadTap(context: BaseAudioContext): Promise<void> {
  const loaded =
    loading.get(context) ??
    context.audioWorklet.addModule(tapUrl).catch((cause: unknown) => {
      loading.delete(context);
      throw new Error(`The scope could not load its audio worklet from ${tapUrl}.`, { cause });
    });
  loading.set(context, loaded);
  return loaded;
}

/** Draws what `node` plays as it reaches the speakers, until the function returned is called. */
export function connectNode(node: AudioNode, display: Display): () => void {
  if (!(node instanceof AudioNode) || node.numberOfOutputs === 0) {
    throw new TypeError('The scope connects to a Web Audio node that has an output.');
  }
  if (!isSecureContext) throw new Error('The scope can only listen to a node on https or localhost.');
  const { context } = node;
  const playout = new Playout(context.sampleRate);
  let tap: AudioWorkletNode | undefined;
  let connected = true;

  const frame = (frameTime: number): void => {
    request = requestAnimationFrame(frame);
    playout.take(audibleFrame(context, frameTime), display);
    display.draw(frameTime);
  };
  let request = requestAnimationFrame(frame);

  loadTap(context)
    .then(() => {
      if (!connected) return;
      tap = new AudioWorkletNode(context, 'bowditch-scope-tap', {
        numberOfOutputs: 0,
        channelCount: 2,
        channelCountMode: 'explicit',
      });
      tap.port.onmessage = ({ data }: MessageEvent<TapBlock>) => playout.push(data.start, data);
      node.connect(tap);
    })
    .catch(reportError);

  return () => {
    if (!connected) return;
    connected = false;
    cancelAnimationFrame(request);
    if (!tap) return;
    tap.port.onmessage = null;
    tap.port.postMessage('stop');
    try {
      node.disconnect(tap);
    } catch {
      // The node's owner has disconnected all its outputs already.
    }
  };
}
