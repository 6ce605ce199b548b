import { effect, type Signal, signal } from '@preact/signals';
import type { Speakers } from '../../audio/speakers';
import type { SoundOutput } from '../../playback/sound-output';
import { remembered } from '../../ui/web-storage';

/** In milliseconds. This is half the time between clicks, so that each flash is nearest to its own click. */
export const LONGEST_DELAY = 500;

/** In seconds: the time between clicks, the wait before the first, and the lengths of a click and of a flash. */
const [PERIOD, LEAD, CLICK, FLASH] = [1, 0.3, 0.008, 0.1];
const CLICK_HERTZ = 2000;

export const rememberedDelay = (): Signal<number> =>
  remembered('speaker-delay', (stored): number =>
    typeof stored === 'number' && stored >= 0 && stored <= LONGEST_DELAY ? stored : 0,
  );

/** The speakers' delay beyond what the browser reports, and the flash-and-click test by which the user sets it. */
export class SpeakerDelay {
  readonly milliseconds = rememberedDelay();
  /** Whether the flash and click are on. The patch and any sound file are then silent. */
  readonly testing = signal(false);
  readonly flashing = signal(false);
  private wasAudible = false;

  constructor(private readonly sound: SoundOutput) {
    effect(() => {
      const speakers = sound.speakers.value;
      return speakers && this.testing.value ? this.run(speakers) : undefined;
    });
    sound.status.subscribe(({ state }) => state === 'off' && (this.testing.value = false));
    // Other tabs use the same speakers, so a change made in one applies here too.
    addEventListener('storage', () => (this.milliseconds.value = rememberedDelay().peek()));
  }

  attach(speakers: Speakers): void {
    speakers.extraDelay = () => this.milliseconds.peek() / 1000;
  }

  /** Call this from a click, because it starts the sound. */
  startTest(): void {
    const { status, muted } = this.sound;
    this.wasAudible = status.peek().state !== 'off' && !muted.peek();
    muted.value = false;
    this.sound.turnOn();
    this.testing.value = true;
  }

  /** Mutes the speakers again if they were silent before the test. */
  stopTest(): void {
    if (!this.testing.peek()) return;
    if (!this.wasAudible) this.sound.muted.value = true;
    this.testing.value = false;
  }

  /** Starts the clicks and flashes, and returns a function that stops both. The flash uses the same clock as the picture. */
  private run(speakers: Speakers): () => void {
    const context = speakers.native;
    const first = context.currentTime + LEAD;
    const clicks = new AudioBufferSourceNode(context, { buffer: clickIn(context), loop: true });
    clicks.connect(speakers.routing.line);
    clicks.start(first);

    let shown = -1;
    const frame = (time: number): void => {
      request = requestAnimationFrame(frame);
      const since = speakers.heardFrame(time) / context.sampleRate - first;
      const count = Math.floor(since / PERIOD);
      // Each click gets at least one lit frame, however slow the frames are.
      this.flashing.value = count > shown || (count === shown && since >= 0 && since % PERIOD < FLASH);
      shown = Math.max(shown, count);
    };
    let request = requestAnimationFrame(frame);
    return () => {
      cancelAnimationFrame(request);
      clicks.stop();
      clicks.disconnect();
      this.flashing.value = false;
    };
  }
}

/** One period, with a click at its start in both channels. */
function clickIn(context: AudioContext): AudioBuffer {
  const { sampleRate } = context;
  const buffer = context.createBuffer(2, PERIOD * sampleRate, sampleRate);
  const click = Float32Array.from({ length: CLICK * sampleRate }, (_, i) => {
    const time = i / sampleRate;
    return Math.sin(2 * Math.PI * CLICK_HERTZ * time) * (1 - time / CLICK);
  });
  for (const channel of [0, 1]) buffer.copyToChannel(click, channel);
  return buffer;
}
