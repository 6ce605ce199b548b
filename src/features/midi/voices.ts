import { noteLevels } from '../../graph/live-inputs';

export type SetLevels = (first: number, values: readonly number[]) => void;

interface Key {
  readonly note: number;
  readonly velocity: number;
}

interface Voice {
  note: number;
  sounding: boolean;
  strikes: number;
  /** When it last began or ended, in events. */
  changed: number;
}

const rested = (): Voice => ({ note: -1, sounding: false, strikes: 0, changed: 0 });

/** Shares the keys that are down among a patch's voices. */
export class Voices {
  private voices: Voice[] = [];
  private readonly latest = rested();
  /** Oldest first. Some may be up, and held by the pedal. */
  private keys: Key[] = [];
  private readonly sustained = new Set<number>();
  private pedal = false;
  private events = 0;

  constructor(private readonly set: SetLevels) {}

  /** Those that are left keep their notes. */
  resize(count: number): void {
    for (let slot = count; slot < this.voices.length; slot++) this.end(slot);
    this.voices = Array.from({ length: count }, (_, slot) => this.voices[slot] ?? rested());
  }

  /** It takes the voice that had this note, or else the one longest silent, or else the one longest sounding. */
  press(note: number, velocity: number): void {
    const key = { note, velocity };
    this.keys = [...this.keys.filter((each) => each.note !== note), key];
    this.sustained.delete(note);
    this.begin('latest', key);
    const [best] = this.voices.toSorted(
      (p, q) =>
        Number(q.note === note) - Number(p.note === note) ||
        Number(p.sounding) - Number(q.sounding) ||
        p.changed - q.changed,
    );
    if (best) this.begin(this.voices.indexOf(best), key);
  }

  release(note: number): void {
    if (this.pedal) this.sustained.add(note);
    else this.stop(note);
  }

  /** Ends a note, even if the pedal is down. */
  stop(note: number): void {
    this.sustained.delete(note);
    this.keys = this.keys.filter((each) => each.note !== note);
    this.voices.forEach((voice, slot) => voice.note === note && this.end(slot));
    if (this.latest.note !== note) return;
    // A single voice goes back to a key that is still down.
    const earlier = this.keys.at(-1);
    if (earlier) this.begin('latest', earlier);
    else this.end('latest');
  }

  setPedal(down: boolean): void {
    this.pedal = down;
    if (down) return;
    for (const note of this.sustained) this.stop(note);
  }

  private voiceIn(slot: number | 'latest'): Voice {
    return slot === 'latest' ? this.latest : this.voices[slot]!;
  }

  private begin(slot: number | 'latest', { note, velocity }: Key): void {
    const voice = this.voiceIn(slot);
    Object.assign(voice, { note, sounding: true, strikes: voice.strikes + 1, changed: ++this.events });
    this.set(noteLevels(slot).note, [note, velocity, voice.strikes]);
  }

  private end(slot: number | 'latest'): void {
    const voice = this.voiceIn(slot);
    if (!voice.sounding) return;
    Object.assign(voice, { sounding: false, changed: ++this.events });
    this.set(noteLevels(slot).velocity, [0]);
  }
}
