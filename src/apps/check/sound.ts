import type { Packet } from '../../audio/packet';
import { Player } from '../../audio/player';
import { audioSession } from '../../audio/session';
import { OPENING_VOLUME, Sound, type SoundStatus, type SoundTrouble } from '../../audio/sound';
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
/** How long each version plays, and how much of its start is ignored because it is fading in. Both are in seconds. */
const [LISTENING, FADING] = [1.5, 0.1];
/** How far the level at the device may be wrong, in decibels. */
const LEVEL_TOLERANCE = 1;
/** A clock may gain or lose this share of the time, since it is measured for only a second. */
const CLOCK_TOLERANCE = 0.1;

const TROUBLES: Readonly<Record<SoundTrouble, Finding>> = {
  unsupported: { verdict: 'limited', text: 'There is no AudioWorklet. Browsers offer it only over https.' },
  'no-device': { verdict: 'limited', text: 'No sound device was found.' },
  'not-loaded': { verdict: 'failed', text: 'The worklet could not be loaded.' },
  interrupted: {
    verdict: 'limited',
    text: 'The browser or the system stopped the sound. Run the checks again.',
  },
  failed: { verdict: 'failed', text: 'The worklet failed.' },
};

/** Plays through the same player, worklet and routing as the playground, and records what they do. */
class TonePlayer {
  /** The packets that the worklet has made. */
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

  /** Measures the speed of the picture's clock and of the audio context's against the page's clock, and the lag between the two. */
  async timeClocks(speakers: Speakers): Promise<Clocks> {
    const readings: { now: number; heard: number; rendered: number }[] = [];
    await this.until(() => {
      const now = performance.now();
      readings.push({
        now: now / 1000,
        heard: speakers.heardFrame(now) / RATE,
        rendered: speakers.native.currentTime,
      });
      return now / 1000 - readings[0]!.now > 1;
    });
    const paceOf = (clock: 'heard' | 'rendered'): number =>
      (readings.at(-1)![clock] - readings[0]![clock]) / (readings.at(-1)!.now - readings[0]!.now);
    const wait = median(readings.map(({ heard, rendered }) => rendered - heard));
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
  /** How far the picture's clock is behind the context's, in seconds. */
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

/** This must be the first check, because a browser starts sound only during a click. */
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
