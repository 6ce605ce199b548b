import { claimSession } from '../../audio/session';
import { mediaDevices } from './device-list';

/** Why the input is not open. */
export type InputTrouble = 'insecure' | 'refused' | 'none' | 'busy' | 'unplugged' | 'rate';

/** For each open stream, the function that releases its claim on the audio session. */
const claims = new WeakMap<MediaStream, () => void>();

/** Opens an input with the browser's voice processing off, since any of that would mix it to mono. The id '' is the system's default. */
export async function openMicrophone(deviceId: string): Promise<MediaStream | InputTrouble> {
  const release = claimSession('play-and-record');
  const opened = await ask(deviceId);
  if (typeof opened === 'string') release();
  else claims.set(opened, release);
  return opened;
}

async function ask(deviceId: string): Promise<MediaStream | InputTrouble> {
  try {
    const stream = await mediaDevices()?.getUserMedia({
      audio: {
        ...(deviceId && { deviceId: { exact: deviceId } }),
        channelCount: { ideal: 2 },
        echoCancellation: false,
        noiseSuppression: false,
        autoGainControl: false,
      },
    });
    return stream ?? 'insecure';
  } catch (error) {
    // Firefox's OverconstrainedError is not an Error.
    const { name } = error as { name: string };
    if (name === 'NotAllowedError' || name === 'SecurityError') return 'refused';
    if (name === 'NotFoundError' || name === 'OverconstrainedError') return deviceId ? 'unplugged' : 'none';
    return 'busy';
  }
}

export function closeMicrophone(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
  claims.get(stream)?.();
  claims.delete(stream);
}

export const INPUT_TROUBLES: Readonly<Record<InputTrouble, string>> = {
  insecure: 'Browsers give a microphone only to a page that is served over HTTPS or from localhost.',
  refused:
    'The microphone was refused. Allow it for this site, by the icon in the address bar, ' +
    'and for this browser in the system’s privacy settings.',
  none: 'No microphone or line input was found. Plug one in, and it will open.',
  busy: 'The input could not be opened. Another program may be using it.',
  unplugged: 'The input is unplugged. Plug it back in, or choose another under Sound.',
  rate: 'This browser takes an input only at the system’s own sample rate. Choose that rate under Sound.',
};
