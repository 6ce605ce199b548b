import { audioSession } from '../audio/session';
import { wavWrapping } from '../formats/wav';

const FORMAT = { sampleRate: 48_000, channels: 2, bits: 16 } as const;
/** WebKit takes a sound of under a second for a notification. */
const FRAMES = 2 * FORMAT.sampleRate;

/**
 * In a frame of another origin, Safari ignores the audio session's type unless the frame may use the
 * microphone. A media element that is playing gets past an iPhone's silent switch too, so there this plays
 * silence in one, until the function that it returns is called. Call it from a click, once the type is set.
 */
export function passSilentSwitch(): (() => void) | undefined {
  if (audioSession()?.type !== 'auto') return undefined;
  const { head, tail } = wavWrapping(FORMAT, FRAMES);
  const silence = new Blob([head, new Int16Array(FORMAT.channels * FRAMES), tail], { type: 'audio/wav' });
  const element = new Audio(URL.createObjectURL(silence));
  element.loop = true;
  element.play().catch(() => undefined);
  return () => {
    element.pause();
    URL.revokeObjectURL(element.src);
  };
}
