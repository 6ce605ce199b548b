import { claimSession } from '../../audio/session';
import { mediaDevices } from './device-list';

/** Why the input is not open. */
export type InputTrouble = 'insecure' | 'refused' | 'none' | 'busy' | 'unplugged' | 'rate';

/** For each open stream, what gives up its claim on the audio session. */
const claims = new WeakMap<MediaStream, () => void>();

/** Opens an input as it is: any of the browser's voice processing would fold it to mono. '' is the system's default. */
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
