import { signal } from '@preact/signals';
import type { LivePatch } from '../../build/live-patch';
import type { Renderer } from '../../playback/display';
import type { Playback } from '../../playback/playback';
import type { Samples, ScopeOptions } from '../../scope';

/** Seconds of a patch that are run for each still picture: eight times the usual persistence, and time for the fit to settle. */
const RUN_UP = 0.25;

/**
 * Wraps the scope, for a visitor who prefers reduced motion. Until they ask for motion, each new
 * patch runs unseen for a moment and is then paused, so the screen goes from one still picture to the next.
 */
export class ReducedMotion implements Renderer {
  /** Whether the picture is held for that reason, and not because the visitor paused it. */
  readonly held = signal(false);

  private readonly preference = matchMedia('(prefers-reduced-motion: reduce)');
  private declined = false;
  private version: unknown;
  /** Seconds that are still to be run before the next still picture. */
  private left: number | undefined;

  constructor(
    private readonly patch: LivePatch,
    private readonly playback: Playback,
    public scope: Renderer,
  ) {}

  configure(options: ScopeOptions): void {
    this.scope.configure(options);
  }

  feed(samples: Samples, sampleRate: number): void {
    this.scope.feed(samples, sampleRate);
    if (this.left !== undefined) this.left -= samples.x.length / sampleRate;
  }

  draw(frameTime?: number): void {
    this.declined ||= this.askedForMotion();
    if (this.preference.matches && !this.declined) this.advanceStill();
    else {
      this.left = undefined;
      this.held.value = false;
    }
    if (this.left === undefined) this.scope.draw(frameTime);
  }

  private askedForMotion(): boolean {
    const { patch } = this;
    const { output, source, motion } = this.playback;
    // Opening a patch also ends a pause, but it brings a new version.
    const resumed =
      this.held.peek() &&
      this.left === undefined &&
      motion.peek() === 'running' &&
      patch.loaded.peek() === this.version;
    return (
      resumed ||
      output.status.peek().state !== 'off' ||
      patch.applications.peek() > 0 ||
      Boolean(source.peek())
    );
  }

  private advanceStill(): void {
    const { patch, playback, left } = this;
    const [motion, loaded] = [playback.motion.peek(), patch.loaded.peek()];
    if (left !== undefined) {
      // An edit that waits for its bar is not on the screen yet.
      if (patch.awaited.peek() !== 'now') this.left = RUN_UP;
      if (left > 0 && motion === 'running') return;
      this.left = undefined;
      playback.act('pause');
    } else if (loaded !== this.version && motion !== 'stopped') {
      this.version = loaded;
      this.left = RUN_UP;
      this.held.value = true;
      playback.act('run');
    }
  }
}
