import { computed, effect, type Signal, signal } from '@preact/signals';
import { OUTPUT } from '../../audio/protocol';
import { chooseSink } from '../../audio/sink';
import type { Playback } from '../../playback/playback';
import { remembered } from '../../ui/web-storage';
import { type DeviceList, mayHaveChanged } from './device-list';

/** The device that the sound goes to, and whether direct mode is on. */
export class OutputDevice {
  /** `chosen` is the device that the user asked for, and `sink` is the one in use. Each is an id, or '' for the system's default. */
  readonly chosen = remembered('output', (stored) => (typeof stored === 'string' ? stored : ''));
  readonly sink = signal(this.chosen.peek());
  /** How many channels the device has, once there has been sound. */
  readonly channels = signal<number | undefined>(undefined);
  /** How many of those are left for `hear` in direct mode, after X, Y and brightness. */
  readonly spareChannels = computed(
    () => this.channels.value && Math.max(0, this.channels.value - OUTPUT.heard),
  );
  /** Direct mode is turned on only after the user has accepted the warning. */
  readonly direct: Signal<boolean>;
  /** Whether direct mode was left because the device changed. */
  readonly leftDirect = signal(false);
  /** The Z input of most oscilloscopes dims the beam as its voltage rises. */
  readonly invertZ = remembered('invert-z', (stored) => stored === true);
  private context: AudioContext | undefined;

  constructor(
    private readonly playback: Playback,
    private readonly onDeviceChange: () => void,
  ) {
    this.direct = playback.output.direct;
    effect(() => playback.output.speakers.value?.routing.invertBrightness(this.invertZ.value));
    // In a browser that does not report an unplugged device, trouble with the sound is the only sign of one.
    playback.output.status.subscribe(({ trouble }) => {
      if (trouble) this.deviceMayHaveChanged();
    });
  }

  async attach(context: AudioContext): Promise<void> {
    this.context = context;
    await this.route();
  }

  async choose(deviceId: string): Promise<void> {
    this.deviceMayHaveChanged();
    this.chosen.value = this.sink.value = deviceId;
    await this.route();
  }

  /** Call this from a click, because it may start the sound. */
  setDirect(direct: boolean): void {
    this.direct.value = direct;
    this.leftDirect.value = false;
    if (direct) this.playback.play();
  }

  /** Call this when devices have been plugged in or out. */
  async devicesChanged(before: DeviceList, after: DeviceList): Promise<void> {
    const [chosen, sink] = [this.chosen.peek(), this.sink.peek()];
    if (mayHaveChanged(sink, before, after)) this.deviceMayHaveChanged();
    const unplugged = after.length > 0 && !after.some(({ deviceId }) => deviceId === chosen);
    if (chosen && unplugged === (sink === chosen)) await this.route(!unplugged);
    else this.channels.value = this.context?.destination.maxChannelCount;
  }

  /** A context accepts the device that it already has without checking that it exists, so `present` must say when it has gone. */
  private async route(present = true): Promise<void> {
    const { context } = this;
    const chosen = this.chosen.peek();
    if (!context || context.state === 'closed') return;
    const reached = present && (await chooseSink(context, chosen));
    if (context !== this.context || chosen !== this.chosen.peek()) return;
    const sink = reached ? chosen : '';
    if (sink !== this.sink.peek()) this.deviceMayHaveChanged();
    this.sink.value = sink;
    if (!reached) await chooseSink(context, '');
    this.channels.value = context.destination.maxChannelCount;
  }

  private deviceMayHaveChanged(): void {
    if (this.direct.peek()) this.leftDirect.value = true;
    this.direct.value = false;
    this.onDeviceChange();
  }
}
