import { signal } from '@preact/signals';

export type PortsState = 'closed' | 'asking' | 'open' | 'refused' | 'failed' | 'unsupported';

/** By the name of the browser's error. Any other is the system's, and may pass. */
const REFUSALS: Readonly<Record<string, PortsState>> = {
  NotAllowedError: 'refused',
  SecurityError: 'refused',
  NotSupportedError: 'unsupported',
};

export const mayOpen = (state: PortsState): boolean => ['closed', 'refused', 'failed'].includes(state);

/** Every MIDI input of the computer, as they are plugged in and out. */
export class Ports {
  readonly state = signal<PortsState>('requestMIDIAccess' in navigator ? 'closed' : 'unsupported');
  readonly names = signal<readonly string[]>([]);
  /** The browser's ids for the devices that are plugged in. */
  private connected = new Set<string>();

  /** A message's `time` is when the system received it, on the clock of `performance.now()`. */
  constructor(
    private readonly onMessage: (device: string, bytes: Uint8Array, time: number) => void,
    private readonly onUnplugged: (device: string) => void,
  ) {}

  /** The browser may ask the user, so call it from a click. */
  async open(): Promise<void> {
    if (!mayOpen(this.state.peek())) return;
    this.state.value = 'asking';
    try {
      const access = await navigator.requestMIDIAccess();
      access.onstatechange = () => this.follow(access);
      this.follow(access);
      this.state.value = 'open';
    } catch (error) {
      this.state.value = (error instanceof DOMException && REFUSALS[error.name]) || 'failed';
    }
  }

  /** Opens them only if that needs no question, so that a link never makes the browser ask. */
  async openIfAllowed(): Promise<void> {
    const permission = await navigator.permissions.query({ name: 'midi' }).catch(() => undefined);
    if (permission?.state === 'granted') await this.open();
  }

  private follow({ inputs }: MIDIAccess): void {
    const names: string[] = [];
    const before = this.connected;
    this.connected = new Set();
    inputs.forEach((input, device) => {
      if (input.state !== 'connected') return;
      this.connected.add(device);
      names.push(input.name ?? 'A MIDI device');
      input.onmidimessage = ({ data, timeStamp }) => {
        // A message that was on its way when the device went would leave a key down for ever.
        if (data && this.connected.has(device)) this.onMessage(device, data, timeStamp);
      };
    });
    for (const device of before) if (!this.connected.has(device)) this.onUnplugged(device);
    this.names.value = names;
  }
}
