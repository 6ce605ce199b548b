import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { remembered } from '../../ui/web-storage';
import type { Workspace } from '../../ui/workspace';
import { type DeviceList, type DeviceWatcher, mayHaveChanged, mediaDevices } from './device-list';
import { closeMicrophone, type InputTrouble, openMicrophone } from './microphone';

/** `watch` shows the input in place of the patch. `patch` gives it to `mic()`. */
export type InputUse = 'watch' | 'patch';

/** The microphone or line input. It is open only while a click has allowed it and something uses it. */
export class InputDevice {
  /** A device's id, or '' for the system's default. */
  readonly chosen = remembered('input', (stored) => (typeof stored === 'string' ? stored : ''));
  /** The use that the user has allowed. It lasts through edits, and ends when another patch is opened. */
  readonly allowed = signal<InputUse | undefined>(undefined);
  readonly watching = computed(() => this.allowed.value === 'watch');
  readonly stream = signal<MediaStream | undefined>(undefined);
  readonly trouble = signal<InputTrouble | undefined>(undefined);
  /** Whether the user has confirmed that the input cannot hear the output. It is reset when either device changes. */
  readonly isolated = signal(false);
  readonly mayFeedBack = computed(() => this.stream.value !== undefined && !this.isolated.value);
  /** Whether the patch is running, and uses `mic()`. */
  readonly asked = computed(() => {
    const { patch, playback } = this.workspace;
    const { motion, source } = playback;
    return patch.loaded.value?.program.listens === true && motion.value !== 'stopped' && !source.value;
  });
  readonly wanted = computed(() => {
    const used = this.watching.value || (this.allowed.value === 'patch' && this.asked.value);
    return used && this.workspace.playback.output.status.value.state !== 'off';
  });
  private readonly attempts = signal(0);

  constructor(
    private readonly workspace: Omit<Workspace, 'notice'>,
    private readonly watcher: DeviceWatcher,
  ) {
    const { motion, source } = workspace.playback;
    workspace.doc.patch.subscribe(() => this.close());
    effect(() => {
      if (this.watching.value && (source.value || motion.value === 'stopped')) this.close();
    });
    effect(() => this.keepOpen());
    effect(() => this.keepConnected());
  }

  /** Call this only from a control whose label says that the microphone will open. */
  open(use: InputUse): void {
    const { playback } = this.workspace;
    const sound = playback.output;
    if (!mediaDevices()) {
      this.trouble.value = 'insecure';
      return;
    }
    batch(() => {
      playback.setSource(undefined);
      playback.act('run');
      // The input needs an audio context, but the user has not asked to hear anything, so the sound starts muted.
      if (sound.status.peek().state === 'off') sound.muted.value = true;
      sound.turnOn();
      this.allowed.value = use;
      if (this.trouble.peek()) this.retry();
    });
  }

  close(): void {
    batch(() => {
      this.allowed.value = this.trouble.value = undefined;
      this.isolated.value = false;
    });
  }

  choose(deviceId: string): void {
    batch(() => {
      this.isolated.value = false;
      this.chosen.value = deviceId;
    });
  }

  confirmIsolated(): void {
    this.isolated.value = true;
    this.workspace.playback.output.muted.value = false;
  }

  retry(): void {
    this.attempts.value++;
  }

  /** Call this when devices have been plugged in or out. */
  devicesChanged(before: DeviceList, after: DeviceList): void {
    if (mayHaveChanged(this.chosen.peek(), before, after)) this.isolated.value = false;
    const trouble = this.trouble.peek();
    // When an input is unplugged, wait for a device to be added, instead of opening whichever is left.
    const back = trouble === 'unplugged' && after.length > before.length;
    if (back || trouble === 'none' || trouble === 'busy') this.retry();
  }

  private keepOpen(): (() => void) | undefined {
    if (!this.wanted.value) return undefined;
    const [deviceId, attempt] = [this.chosen.value, this.attempts.value];
    let current: number | undefined = attempt;
    void openMicrophone(deviceId).then((opened) => {
      if (current === attempt) this.take(opened);
      else if (typeof opened !== 'string') closeMicrophone(opened);
    });
    return () => {
      current = undefined;
      this.release(undefined);
    };
  }

  private take(opened: MediaStream | InputTrouble): void {
    if (typeof opened === 'string') {
      this.release(opened);
    } else {
      for (const track of opened.getTracks()) track.onended = () => this.release('unplugged');
      this.stream.value = opened;
      void this.watcher.refresh();
    }
  }

  private release(trouble: InputTrouble | undefined): void {
    const stream = this.stream.peek();
    if (stream) closeMicrophone(stream);
    batch(() => {
      this.stream.value = undefined;
      this.trouble.value = trouble;
      // The device that is opened next may be a different one.
      if (trouble) this.isolated.value = false;
    });
  }

  private keepConnected(): (() => void) | undefined {
    const [speakers, stream] = [this.workspace.playback.output.speakers.value, this.stream.value];
    speakers?.send({ kind: 'watch', watching: this.watching.value });
    try {
      return stream && speakers?.plugIn(stream);
    } catch {
      // Firefox refuses to connect an input to a context of another sample rate.
      untracked(() => this.release('rate'));
      return undefined;
    }
  }
}
