import type { Packet } from '../../audio/packet';
import { Player } from '../../audio/player';
import { audioSession } from '../../audio/session';
import { OPENING_VOLUME, Sound, type SoundStatus, type Trouble } from '../../audio/sound';
import type { Speakers } from '../../audio/speakers';
import { rememberedDelay } from '../../features/devices/speaker-delay';
import { freezesIfAsked } from '../../scope/audible';
import { BLOCK } from '../../wasm/layout';
import {
  type Check,
  circleError,
  circleText,
  compile,
  type Finding,
  judged,
  median,
  RATE,
  SAMPLE_TOLERANCE,
  sleep,
} from './check';

/** The circle's radius in each version. The second is an edit, made while the first plays. */
const RADII = [0.25, 0.5] as const;
/** Seconds that each version is heard for, and at its start are left out as its fade. */
const [LISTENING, FADING] = [1.5, 0.1];
/** Decibels that the level at the device may be out by. */
const LEVEL_TOLERANCE = 1;
/** A clock may gain or lose this share in so short a time. */
const CLOCK_TOLERANCE = 0.1;

const TROUBLES: Readonly<Record<Trouble, Finding>> = {
  unsupported: { verdict: 'limited', text: 'There is no AudioWorklet. Browsers offer it only over https.' },
  'no-device': { verdict: 'limited', text: 'No sound device was found.' },
  'not-loaded': { verdict: 'failed', text: 'The worklet could not be loaded.' },
  interrupted: {
    verdict: 'limited',
    text: 'The browser or the system stopped the sound. Run the checks again.',
  },
  failed: { verdict: 'failed', text: 'The worklet failed.' },
};

/** The playground's own player, worklet and routing, and what they do. */
class TonePlayer {
  /** Those that the worklet made. */
  readonly packets: Packet[] = [];
  readonly player = new Player(RATE, (packet) => packet.transferId > 0 && this.packets.push(packet));
  status: SoundStatus = { state: 'off' };
  speakers: Speakers | undefined;
  readonly sound = new Sound(this.player, {
    onStatus: (status) => (this.status = status),
    onPort: (port) => port.close(),
    prepare: () => Promise.resolve(),
    onSounding: (speakers) => (this.speakers = speakers),
    onRate: () => undefined,
  });

  /** Plays one version for long enough to judge it, unless the sound stops. */
  async play(version: number): Promise<void> {
    const program = await compile(circleText(RADII[version - 1]!));
    this.player.send({ kind: 'load', program, cue: 'now', version });
    await this.until(() => this.packetsOf(version).length * BLOCK >= LISTENING * RATE);
  }

  packetsOf(version: number): Packet[] {
    return this.packets.filter((packet) => packet.version === version);
  }

  /** How far the picture's clock and the context's each go in a second of the page's, and how far apart they are. */
  async timeClocks(speakers: Speakers): Promise<Clocks> {
    const looks: { now: number; heard: number; rendered: number }[] = [];
    await this.until(() => {
      const now = performance.now();
      looks.push({
        now: now / 1000,
        heard: speakers.heardFrame(now) / RATE,
        rendered: speakers.native.currentTime,
      });
      return now / 1000 - looks[0]!.now > 1;
    });
    const paceOf = (clock: 'heard' | 'rendered'): number =>
      (looks.at(-1)![clock] - looks[0]![clock]) / (looks.at(-1)!.now - looks[0]!.now);
    const wait = median(looks.map(({ heard, rendered }) => rendered - heard));
    return { picture: paceOf('heard'), sound: paceOf('rendered'), wait };
  }

  private async until(isDone: () => boolean): Promise<void> {
    while (!isDone() && this.status.state !== 'off') {
      this.player.advance(performance.now());
      await sleep(20);
    }
  }
}

interface Clocks {
  readonly picture: number;
  readonly sound: number;
  /** Seconds. */
  readonly wait: number;
}

function factsOf(context: AudioContext): Finding['facts'] {
  const asked = freezesIfAsked(navigator.userAgent) ? undefined : context;
  const stamp = asked?.getOutputTimestamp();
  const milliseconds = (seconds = NaN): string => (1000 * seconds).toFixed(1);
  return {
    channels: context.destination.maxChannelCount,
    'base latency, ms': milliseconds(context.baseLatency),
    'output latency, ms': milliseconds(asked?.outputLatency),
    'timestamp behind the context, ms': milliseconds(context.currentTime - (stamp?.contextTime ?? NaN)),
    'timestamp behind the page, ms': (performance.now() - (stamp?.performanceTime ?? NaN)).toFixed(1),
    'extra delay in the playground, ms': rememberedDelay().peek(),
    'audio session': audioSession()?.type,
  };
}

async function judge(tones: TonePlayer): Promise<Finding> {
  for (const version of [1, 2]) await tones.play(version);
  const { speakers, status, sound } = tones;
  if (!speakers) return TROUBLES[status.trouble ?? 'interrupted'];
  const clocks = await tones.timeClocks(speakers);

  const errors = RADII.flatMap((radius, i) =>
    tones
      .packetsOf(i + 1)
      .slice((FADING * RATE) / BLOCK)
      .map(({ samples: { x, y }, position }) => circleError(x, y, radius, position - BLOCK)),
  );
  const error = Math.max(...errors);
  // The meter smooths from one reading to the next, and rises at once.
  const levels = sound.levels() ?? [];
  const wanted = 20 * Math.log10(RADII[1] / Math.SQRT2) + OPENING_VOLUME;
  const facts = {
    ...factsOf(speakers.native),
    'pace of the sound’s clock': clocks.sound.toFixed(3),
    'pace of the picture’s clock': clocks.picture.toFixed(3),
    'longest block, ms': Math.max(...tones.packets.map(({ cost }) => cost)),
  };

  if (!(error <= SAMPLE_TOLERANCE))
    return judged(false, `The worklet’s samples are ${error.toPrecision(2)} from their formula.`, facts);
  if (levels.length !== 2 || !levels.every((level) => Math.abs(level - wanted) <= LEVEL_TOLERANCE)) {
    const found = levels.map((level) => level.toFixed(1)).join(' and ');
    return judged(
      false,
      `The level at the device is ${found} dB, and should be ${wanted.toFixed(1)}.`,
      facts,
    );
  }
  const right = 'The worklet played a circle and an edit exactly.';
  if (status.trouble) return { verdict: 'limited', text: `${right} ${TROUBLES[status.trouble].text}`, facts };
  if (![clocks.picture, clocks.sound].every((pace) => Math.abs(pace - 1) <= CLOCK_TOLERANCE))
    return {
      verdict: 'limited',
      text: `${right} Its clock did not keep time, as when the device is busy.`,
      facts,
    };
  return judged(
    true,
    `${right} The browser puts the speakers ${(1000 * clocks.wait).toFixed(0)} ms behind.`,
    facts,
  );
}

/** It must be the first check, since a browser starts sound only in a click. */
export const soundCheck: Check = {
  name: 'Sound',
  async run() {
    const tones = new TonePlayer();
    tones.sound.play();
    try {
      return await judge(tones);
    } finally {
      tones.sound.stop();
    }
  },
};
