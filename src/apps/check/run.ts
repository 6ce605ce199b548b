import { computed, signal } from '@preact/signals';
import { keepAwake } from '../../playback/wake-lock';
import { type Check, type Finding, sleep } from './check';
import { EXPORT_CHECKS } from './encoders';
import { engineCheck } from './engine';
import { effectsCheck, frameCheck, lightCheck } from './picture';
import { soundCheck } from './sound';

export const CHECKS: readonly Check[] = [
  soundCheck,
  engineCheck,
  lightCheck,
  effectsCheck,
  frameCheck,
  ...EXPORT_CHECKS,
];

/** Seconds after which a check is taken to have hung. */
const TIMEOUT = 90;

const IN_WINDOW = [
  'AudioWorkletNode',
  'AudioDecoder',
  'AudioEncoder',
  'VideoEncoder',
  'OffscreenCanvas',
  'indexedDB',
];
const IN_NAVIGATOR = [
  'audioSession',
  'wakeLock',
  'serviceWorker',
  'storage',
  'mediaDevices',
  'requestMIDIAccess',
];

function describeDevice(): string[] {
  const offered = [
    ...IN_WINDOW.map((name) => [name, name in window] as const),
    ...IN_NAVIGATOR.map((name) => [`navigator.${name}`, name in navigator] as const),
  ];
  const named = (wanted: boolean): string =>
    offered.flatMap(([name, has]) => (has === wanted ? name : [])).join(', ') || 'nothing';
  return [
    `Build: ${new URL(import.meta.url).pathname.replace(/.*\//, '')}`,
    `Browser: ${navigator.userAgent}`,
    `Screen: ${screen.width} × ${screen.height} at ${devicePixelRatio}×, ${navigator.maxTouchPoints} touch points`,
    `Cores: ${navigator.hardwareConcurrency}`,
    `Secure context: ${isSecureContext}`,
    `Has: ${named(true)}`,
    `Lacks: ${named(false)}`,
  ];
}

function linesOf(name: string, { verdict, text, facts = {} }: Finding): string[] {
  const details = Object.entries(facts).map(([fact, value]) => `    ${fact}: ${value ?? 'none'}`);
  return [`[${verdict}] ${name}: ${text}`, ...details];
}

async function attempt(check: Check, canvas: HTMLCanvasElement): Promise<Finding> {
  const hang = async (): Promise<never> => {
    await sleep(1000 * TIMEOUT);
    throw new Error(`It did not finish in ${TIMEOUT} s.`);
  };
  try {
    return await Promise.race([check.run(canvas), hang()]);
  } catch (error) {
    return { verdict: 'failed', text: error instanceof Error ? error.message : String(error) };
  }
}

/** Runs the checks one after another, and writes the report. */
export class CheckRun {
  readonly running = signal(false);
  /** In the order of `CHECKS`. */
  readonly findings = signal<readonly Finding[]>([]);
  /** Only the user can say whether the tone came out of a speaker. */
  readonly heard = signal<'Yes' | 'No' | undefined>(undefined);
  private readonly wasHidden = signal(false);

  /** The report grows with each check, so that there is something to copy even if a check hangs the page. */
  readonly report = computed(() =>
    [
      'Bowditch device check',
      ...describeDevice(),
      '',
      ...this.findings.value.flatMap((finding, i) => linesOf(CHECKS[i]!.name, finding)),
      '',
      `Tone heard: ${this.heard.value ?? 'not answered'}`,
      ...(this.wasHidden.value ? ['The page was hidden during the checks, so the times may be wrong.'] : []),
    ].join('\n'),
  );

  constructor() {
    document.addEventListener('visibilitychange', () => (this.wasHidden.value ||= this.running.peek()));
  }

  /** Call this from a click, which the browser needs before it starts sound. */
  async start(canvas: HTMLCanvasElement): Promise<void> {
    if (this.running.peek()) return;
    this.running.value = true;
    this.findings.value = [];
    this.heard.value = undefined;
    this.wasHidden.value = false;
    const allowSleep = keepAwake();
    for (const check of CHECKS) this.findings.value = [...this.findings.peek(), await attempt(check, canvas)];
    allowSleep();
    this.running.value = false;
  }
}
