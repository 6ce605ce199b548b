import { effect, type Signal, signal } from '@preact/signals';
import { chooseSink } from '../../audio/sink';
import type { Playback } from '../../playback/playback';
import { remembered } from '../../ui/web-storage';
import { type DeviceList, mayHaveMoved } from './device-list';

/** The device that the sound goes to, and whether it goes there direct. */
export class Output {
  /** A device's id, or '' for the system's default: what the user asked for, and what is in use. */
  readonly chosen = remembered('output', (stored) => (typeof stored === 'string' ? stored : ''));
  readonly sink = signal(this.chosen.peek());
  /** How many channels the device has, once there has been sound. */
  readonly channels = signal<number | undefined>(undefined);
  /** Only a click past the warning turns it on. */
  readonly direct: Signal<boolean>;
  /** Whether direct mode was left because the device changed. */
  readonly leftDirect = signal(false);
  /** The Z input of most oscilloscopes dims the beam as its voltage rises. */
  readonly invertZ = remembered('invert-z', (stored) => stored === true);
  private context: AudioContext | undefined;

  constructor(
    private readonly playback: Playback,
    private readonly onMove: () => void,
  ) {
    this.direct = playback.output.direct;
    effect(() => playback.output.speakers.value?.routing.invertBrightness(this.invertZ.value));
    // Where a browser does not tell of an unplugged device, this is the only sign of one.
    playback.output.status.subscribe(({ trouble }) => {
      if (trouble) this.moved();
    });
  }

  async attach(context: AudioContext): Promise<void> {
    this.context = context;
    await this.route();
  }

  async choose(deviceId: string): Promise<void> {
    this.moved();
    this.chosen.value = this.sink.value = deviceId;
    await this.route();
  }

  /** Call it from a click. */
  setDirect(direct: boolean): void {
    this.direct.value = direct;
    this.leftDirect.value = false;
    if (direct) this.playback.play();
  }

  /** For when devices have been plugged in or out. */
  async follow(before: DeviceList, after: DeviceList): Promise<void> {
    const [chosen, sink] = [this.chosen.peek(), this.sink.peek()];
    if (mayHaveMoved(sink, before, after)) this.moved();
    const unplugged = after.length > 0 && !after.some(({ deviceId }) => deviceId === chosen);
    if (chosen && unplugged === (sink === chosen)) await this.route(!unplugged);
    else this.channels.value = this.context?.destination.maxChannelCount;
  }

  /** A context that is asked for the device that it has agrees without looking, so it must be told of one that has gone. */
  private async route(present = true): Promise<void> {
    const { context } = this;
    const chosen = this.chosen.peek();
    if (!context || context.state === 'closed') return;
    const reached = present && (await chooseSink(context, chosen));
    if (context !== this.context || chosen !== this.chosen.peek()) return;
    const sink = reached ? chosen : '';
    if (sink !== this.sink.peek()) this.moved();
    this.sink.value = sink;
    if (!reached) await chooseSink(context, '');
    this.channels.value = context.destination.maxChannelCount;
  }

  private moved(): void {
    if (this.direct.peek()) this.leftDirect.value = true;
    this.direct.value = false;
    this.onMove();
  }
}
