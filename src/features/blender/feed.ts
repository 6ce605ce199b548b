import { signal } from '@preact/signals';
import { BLENDER_SOCKET, type BlenderState } from '../../link/served-blender';
import type { Playback } from '../../playback/playback';
import { feedStreams, type PutFrame } from '../../playback/streams';

/** Milliseconds between attempts to reach a server that has gone. */
const RETRY = 1000;
/** Frames' numbers go round, since a module holds them in float32. */
const NUMBERS = 2 ** 20;

/**
 * Brings Blender's frames from `bowditch serve` to the engine, for as long as the page is open.
 *
 *     server ─edges→ page ─edges→ planner's worker ─route→ page ─route→ engine
 *
 * It asks for a frame only when the one before has been planned, so none waits in a queue.
 */
export class BlenderFeed {
  readonly state = signal<BlenderState | 'opening' | 'gone'>('opening');
  /** What the latest frame holds. */
  readonly picture = signal<'none' | 'empty' | 'lines'>('none');
  readonly failed = signal(false);
  private readonly planner = new Worker(new URL('./planner.worker.ts', import.meta.url), { type: 'module' });
  private socket = this.open();
  /** The latest frame, if it is yet to be planned. Nothing is planned for a patch that does not draw it. */
  private edges: Float64Array | undefined;
  private route: Uint16Array | undefined;
  private planning = false;
  private put: PutFrame | undefined;
  private count = 0;

  constructor(playback: Playback) {
    this.planner.onmessage = ({ data }: MessageEvent<Uint16Array>) => {
      this.route = data;
      this.play();
      this.planning = false;
      this.advance();
    };
    this.planner.onerror = () => (this.failed.value = true);
    feedStreams(playback, 'blender', (_, put) => {
      this.put = put;
      if (!this.edges) this.play();
      this.advance();
      return { close: () => (this.put = undefined) };
    });
  }

  private play(): void {
    if (this.route) this.put?.(this.count++ % NUMBERS, this.route);
  }

  /** Plans the frame that is waiting, or else asks for the next. */
  private advance(): void {
    const { edges, socket } = this;
    if (this.planning) return;
    if (edges && this.put) {
      this.planner.postMessage(edges, [edges.buffer]);
      this.edges = undefined;
      this.planning = true;
    } else if (socket.readyState === WebSocket.OPEN) {
      socket.send('');
    }
  }

  private open(): WebSocket {
    const socket = new WebSocket(`ws://${location.host}/${BLENDER_SOCKET}`);
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => this.advance();
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      if (typeof data === 'string') return void (this.state.value = JSON.parse(data) as BlenderState);
      this.edges = new Float64Array(data);
      this.picture.value = this.edges.length > 0 ? 'lines' : 'empty';
      this.advance();
    };
    socket.onclose = () => {
      this.state.value = 'gone';
      setTimeout(() => (this.socket = this.open()), RETRY);
    };
    return socket;
  }
}
