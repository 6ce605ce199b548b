import { computed, effect, signal } from '@preact/signals';
import type { FrameData } from '../../graph/signal';
import { WEBCAM_SIZE, type WebcamStream } from '../../library/drawing/webcam';
import { readsStream } from '../../playback/inputs-read';
import { feedStreams, type PutFrame, type StreamSource } from '../../playback/streams';
import type { Workspace } from '../../ui/workspace';

/** Why the camera is not on. */
export type WebcamTrouble = 'insecure' | 'refused' | 'none' | 'busy' | 'unplugged' | 'failed';

/** Milliseconds between pictures. */
const INTERVAL = 1000 / 30;

async function openCamera(deviceId: string): Promise<MediaStream | WebcamTrouble> {
  // It is missing from a page that is not secure.
  const { mediaDevices } = navigator as Partial<Navigator>;
  const video = { width: 640, height: 480, ...(deviceId ? { deviceId } : { facingMode: 'user' }) };
  try {
    return (await mediaDevices?.getUserMedia({ video })) ?? 'insecure';
  } catch (error) {
    const { name } = error as { name: string };
    if (name === 'NotAllowedError' || name === 'SecurityError') return 'refused';
    return name === 'NotFoundError' ? 'none' : 'busy';
  }
}

const stop = (stream: MediaStream): void => stream.getTracks().forEach((track) => track.stop());

/** The camera. It is on only while a click has allowed it and the patch uses it. */
export class Webcam {
  /** It lasts through edits, and ends when another patch is opened. */
  readonly allowed = signal(false);
  readonly stream = signal<MediaStream | undefined>(undefined);
  readonly trouble = signal<WebcamTrouble | undefined>(undefined);
  /** The ids of the cameras, which a browser tells only once one is on. */
  readonly cameras = signal<readonly string[]>([]);
  /** Whether the patch is running, and uses `webcam()`. */
  readonly asked = computed(() => {
    const { loaded, motion, source } = this.workspace.playback;
    return readsStream(loaded.value?.program, 'webcam') && motion.value !== 'stopped' && !source.value;
  });
  private readonly chosen = signal('');
  private readonly video = Object.assign(document.createElement('video'), { muted: true, playsInline: true });

  constructor(private readonly workspace: Workspace) {
    workspace.doc.patch.subscribe(() => (this.allowed.value = false));
    effect(() => (this.allowed.value && this.asked.value ? this.turnOn(this.chosen.value) : undefined));
    // Once the camera is off, its last picture is forgotten.
    effect(() =>
      this.stream.value
        ? feedStreams(workspace.playback, 'webcam', (stream, put) => this.feed(stream as WebcamStream, put))
        : undefined,
    );
  }

  /** Call this only from a control whose label says that the camera will turn on. */
  allow(): void {
    this.trouble.value = undefined;
    this.allowed.value = true;
  }

  useNextCamera(): void {
    const [cameras, now] = [
      this.cameras.peek(),
      this.stream.peek()?.getVideoTracks()[0]?.getSettings().deviceId,
    ];
    this.chosen.value = cameras[(cameras.indexOf(now ?? '') + 1) % cameras.length] ?? '';
  }

  private fail(trouble: WebcamTrouble): void {
    this.allowed.value = false;
    this.trouble.value = trouble;
  }

  /** Returns how to turn it off. */
  private turnOn(deviceId: string): () => void {
    let isWanted = true;
    void openCamera(deviceId).then(async (opened) => {
      if (typeof opened === 'string') {
        if (isWanted) this.fail(opened);
        return;
      }
      if (!isWanted) {
        stop(opened);
        return;
      }
      opened.getVideoTracks()[0]!.onended = () => this.fail('unplugged');
      this.stream.value = this.video.srcObject = opened;
      // It rejects if the camera is turned off before its first picture.
      this.video.play().catch(() => undefined);
      const devices = await navigator.mediaDevices.enumerateDevices();
      this.cameras.value = devices.flatMap(({ kind, deviceId: id }) => (kind === 'videoinput' ? id : []));
    });
    return () => {
      isWanted = false;
      const stream = this.stream.peek();
      if (stream) stop(stream);
      this.video.srcObject = null;
      this.stream.value = undefined;
    };
  }

  /** Pictures that come while the worker is busy are dropped, so the figure never falls behind. */
  private feed(stream: WebcamStream, put: PutFrame): StreamSource {
    const { video } = this;
    const { width, height } = WEBCAM_SIZE;
    const canvas = Object.assign(document.createElement('canvas'), WEBCAM_SIZE);
    const context = canvas.getContext('2d', { willReadFrequently: true })!;
    if (stream.mirrored) context.setTransform(-1, 0, 0, 1, width, 0);
    const worker = new Worker(new URL('./frames.worker.ts', import.meta.url), { type: 'module' });
    let [count, isBusy] = [0, false];
    worker.onmessage = ({ data }: MessageEvent<FrameData>) => {
      isBusy = false;
      put(count++, data);
    };
    worker.onerror = () => this.fail('failed');
    worker.postMessage(stream);
    const timer = setInterval(() => {
      if (isBusy || video.readyState < video.HAVE_CURRENT_DATA) return;
      const scale = Math.max(width / video.videoWidth, height / video.videoHeight);
      const [across, down] = [scale * video.videoWidth, scale * video.videoHeight];
      context.drawImage(video, (width - across) / 2, (height - down) / 2, across, down);
      const picture = context.getImageData(0, 0, width, height);
      worker.postMessage(picture, [picture.data.buffer]);
      isBusy = true;
    }, INTERVAL);
    return {
      close() {
        clearInterval(timer);
        worker.terminate();
      },
    };
  }
}
