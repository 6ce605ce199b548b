import { effect, signal } from '@preact/signals';
import { keepAwake } from '../../playback/wake-lock';

/** Chromium's Keyboard Lock, which TypeScript's DOM does not have. */
interface LockableNavigator {
  readonly keyboard?: { lock?(codes: string[]): Promise<void> };
}

/** Performance mode. Where the browser has no full screen to give, as on an iPhone, it fills the window. */
export class PerformanceMode {
  readonly performing = signal(false);
  readonly codeHidden = signal(false);
  private focusBeforeHiding: Element | null = null;
  private dismiss: (() => void) | undefined;

  constructor() {
    effect(() => (this.performing.value ? keepAwake() : undefined));
    document.addEventListener('fullscreenchange', () => {
      if (!document.fullscreenElement) this.leave();
    });
    addEventListener('keydown', ({ key, target, defaultPrevented }) => {
      const taken =
        defaultPrevented || (target instanceof Element && target.matches('.monaco-editor *, dialog *'));
      if (key !== 'Escape' || taken) return;
      if (this.dismiss) this.dismiss();
      else this.leave();
    });
  }

  /** Call this from a click or a key press, which full screen needs. */
  enter(): void {
    this.performing.value = true;
    if (!document.fullscreenEnabled) return;
    document.documentElement
      .requestFullscreen({ navigationUI: 'hide' })
      // Escape closes the editor's suggestions, so it must not also leave full screen. Holding it down still does.
      .then(() => (navigator as LockableNavigator).keyboard?.lock?.(['Escape']))
      .catch(() => undefined);
  }

  /** Has Escape call `dismiss` and not leave, until the function that it returns is called. */
  beforeLeaving(dismiss: () => void): () => void {
    this.dismiss = dismiss;
    return () => (this.dismiss = undefined);
  }

  leave(): void {
    this.performing.value = this.codeHidden.value = false;
    if (document.fullscreenElement) document.exitFullscreen().catch(() => undefined);
  }

  /** Hidden code loses the focus, and gets it back when shown, so that typing can go on. */
  toggleCode(): void {
    const hidden = (this.codeHidden.value = !this.codeHidden.peek());
    if (hidden) this.focusBeforeHiding = document.activeElement;
    const target = this.focusBeforeHiding;
    if (!hidden && target instanceof HTMLElement) requestAnimationFrame(() => target.focus());
  }
}
