// What MIDI messages mean, after the MIDI 1.0 specification and RP-015, "Response to Reset All Controllers".
import type { LiveEvent } from '../../engine/live-inputs';
import { CONTROLLERS, LIVE } from '../../graph/live-inputs';

/** The upper half of a message's first byte. The lower half is its channel. */
const [NOTE_OFF, NOTE_ON, CONTROL, BEND] = [0x8, 0x9, 0xb, 0xe];
const [FULL, CENTRE] = [127, 8192];

const [MODULATION, EXPRESSION, SUSTAIN] = [1, 11, 64];
/** Sustain, portamento, sostenuto and soft. */
const PEDALS = [SUSTAIN, 65, 66, 67];
/** The halves of a non-registered and a registered parameter's number. 127 in each selects none. */
const PARAMETER_NUMBERS = [98, 99, 100, 101];
/** Controller numbers. Between the last two is Local Control, which concerns only a keyboard's own sound. */
const [ALL_SOUND_OFF, RESET_ALL_CONTROLLERS, ALL_NOTES_OFF] = [120, 121, 123];

/** A place among the live inputs, and a value for it. */
type Setting = readonly [place: number, value: number];

const controllerAt = (controller: number, value: number): Setting => [
  LIVE.controllers + controller,
  1 + value / FULL,
];

/** The controls that spring back when the performer lets go. */
const AT_REST: readonly Setting[] = [[LIVE.bend, 0], ...PEDALS.map((pedal) => controllerAt(pedal, 0))];
/** RP-015 leaves all others as they are, such as volume, pan and the effects. */
const AFTER_RESET: readonly Setting[] = [
  ...AT_REST,
  controllerAt(MODULATION, 0),
  controllerAt(EXPRESSION, FULL),
  ...PARAMETER_NUMBERS.map((controller) => controllerAt(controller, FULL)),
];

interface Sender {
  readonly device: string;
  readonly channel: number;
}

type SenderTest = (sender: Sender) => boolean;

/**
 * All devices and channels play one set of keys and controllers. It remembers who sent what, so that a
 * reset or an unplugged device does not undo what another is playing.
 */
export class MidiReceiver {
  /** Who struck each note that is sounding, oldest first, and whether its key is still down. */
  private readonly notes = new Map<number, { readonly sender: Sender; down: boolean }>();
  /** Who moved the bend and each controller last. */
  private readonly movers = new Map<number, Sender>();
  /** Whose sustain pedal is down. */
  private sustaining: Sender[] = [];
  /** The time of the message that is being read. */
  private time: number | undefined;

  /** `onTurn` is told of a controller that the performer moves, from 0 to 1, and never of a mode message. */
  constructor(
    private readonly onEvent: (event: LiveEvent, time: number | undefined) => void,
    private readonly onTurn: (controller: number, position: number) => void,
  ) {}

  receive(device: string, [status = 0, first = 0, second = 0]: Uint8Array, time?: number): void {
    this.time = time;
    const [kind, sender] = [status >> 4, { device, channel: status & 0xf }];
    if (kind === NOTE_ON && second > 0) this.press(sender, first, second / FULL);
    else if (kind === NOTE_ON || kind === NOTE_OFF) this.release(first);
    else if (kind === BEND) this.move(sender, [LIVE.bend, ((second << 7) + first - CENTRE) / CENTRE]);
    else if (kind === CONTROL && first < CONTROLLERS) this.control(sender, first, second);
    else if (kind === CONTROL) this.modeMessage(sender, first);
  }

  /** A device that has gone will never say that its keys and pedals are up. */
  disconnect(device: string): void {
    this.time = undefined;
    const isGone: SenderTest = (sender) => sender.device === device;
    const moved = AT_REST.filter(([place]) => this.movers.has(place));
    this.stopNotes(isGone);
    this.reset(isGone, moved);
    for (const [place, sender] of this.movers) if (isGone(sender)) this.movers.delete(place);
  }

  private send(event: LiveEvent): void {
    this.onEvent(event, this.time);
  }

  private press(sender: Sender, note: number, velocity: number): void {
    this.notes.delete(note);
    this.notes.set(note, { sender, down: true });
    this.send({ kind: 'press', note, velocity });
  }

  private release(note: number): void {
    const struck = this.notes.get(note);
    if (struck && this.sustaining.length > 0) struck.down = false;
    else this.notes.delete(note);
    this.send({ kind: 'release', note });
  }

  private move(sender: Sender, [place, value]: Setting): void {
    this.movers.set(place, sender);
    this.send({ kind: 'set', place, value });
  }

  private control(sender: Sender, controller: number, value: number): void {
    if (controller === SUSTAIN) {
      // By device, since a keyboard's channel may be changed while its pedal is down.
      const others = this.sustaining.filter(({ device }) => device !== sender.device);
      this.setSustaining(value >= 64 ? [...others, sender] : others);
    }
    this.move(sender, controllerAt(controller, value));
    this.onTurn(controller, value / FULL);
  }

  private modeMessage({ device, channel }: Sender, controller: number): void {
    const isSender: SenderTest = (other) => other.device === device && other.channel === channel;
    if (controller === ALL_SOUND_OFF) this.stopNotes(isSender);
    else if (controller === RESET_ALL_CONTROLLERS) this.reset(isSender, AFTER_RESET);
    // Omni Off, Omni On, Mono and Poly, which follow it, each imply All Notes Off. The pedal still holds the notes.
    else if (controller >= ALL_NOTES_OFF)
      for (const [note, { sender }] of this.notes) if (isSender(sender)) this.release(note);
  }

  private stopNotes(isSender: SenderTest): void {
    for (const [note, { sender }] of this.notes) {
      if (!isSender(sender)) continue;
      this.notes.delete(note);
      this.send({ kind: 'cut', note });
    }
  }

  private reset(isSender: SenderTest, settings: readonly Setting[]): void {
    this.setSustaining(this.sustaining.filter((sender) => !isSender(sender)));
    for (const [place, value] of settings) {
      const mover = this.movers.get(place);
      if (mover && !isSender(mover)) continue;
      this.movers.delete(place);
      this.send({ kind: 'set', place, value });
    }
  }

  private setSustaining(senders: Sender[]): void {
    this.sustaining = senders;
    this.send({ kind: 'sustain', down: senders.length > 0 });
    if (senders.length === 0) for (const [note, { down }] of this.notes) if (!down) this.notes.delete(note);
  }
}
