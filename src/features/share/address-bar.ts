import type { ReadonlySignal } from '@preact/signals';
import { FIRST_PATCH } from '../../document/first-patch';
import { OpenPatch } from '../../document/patch';
import { FormatError } from '../../formats/text';
import { NOT_LOADED, type Notice } from '../../ui/notice';
import { newId, readStored, writeStored } from '../../ui/web-storage';
import type { Workspace } from '../../ui/workspace';

/** Milliseconds without a change before the address is rewritten. It keeps within Safari's limit. */
const PAUSE = 500;

/** What came of following a link. */
export interface FollowedLink {
  readonly patch?: OpenPatch;
  readonly error?: Notice;
}

/** Whatever keeps the user's own work. */
export interface OwnWork {
  /** Goes up whenever that work changes. */
  readonly changes: ReadonlySignal<number>;
  /** Makes the open patch this tab's own, for a reload to find. */
  claim(): void;
  /** That of this tab or, with `anyTab`, failing that of any. */
  find(anyTab: boolean): { readonly text: string; open(): Promise<void> } | undefined;
}

/** Undefined if no link has been followed. It never rejects. */
export async function readFollowedLink(hasOwnText: boolean): Promise<FollowedLink | undefined> {
  const fragment = linkHere(hasOwnText);
  if (fragment === undefined) return undefined;
  try {
    const { decodeLink } = await import('../../link/decode');
    return { patch: new OpenPatch(await decodeLink(fragment), 'link') };
  } catch (cause) {
    return { error: cause instanceof FormatError ? { tone: 'error', text: cause.message } : NOT_LOADED };
  }
}

/** Opens the links that come to the address bar, and keeps it a link to the user's own work. */
export class AddressBar {
  /** False from when a link comes until the user changes something: a reload must find that link again. */
  private following = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Goes up with each change and each move, so that an answer that comes late is dropped. */
  private request = 0;

  constructor(
    private readonly workspace: Omit<Workspace, 'patch'>,
    private readonly own: OwnWork,
  ) {}

  watch(link: FollowedLink | undefined): void {
    if (link) this.announce(link);
    else this.follow();
    this.own.changes.subscribe((count) => count > 0 && this.follow());
    this.workspace.doc.shared.subscribe(() => this.following && this.schedule(PAUSE));
    addEventListener('popstate', () => void this.navigated());
    // The focus may have gone to the address bar, to copy it.
    addEventListener('blur', () => this.following && this.timer && this.schedule(0));
    addEventListener('pageshow', ({ persisted }) => {
      if (!persisted || !this.following) return;
      this.own.claim();
      this.follow();
    });
  }

  private follow(): void {
    this.following = true;
    claimStep();
    this.schedule(PAUSE);
  }

  private leave(): number {
    this.following = false;
    clearTimeout(this.timer);
    return ++this.request;
  }

  private schedule(delay: number): void {
    const request = ++this.request;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.rewrite(request), delay);
  }

  private async rewrite(request: number): Promise<void> {
    this.timer = undefined;
    const patch = this.workspace.doc.shared.peek();
    // The front page keeps its plain address. And no link is better than one to an earlier text.
    const fragment =
      patch.text === FIRST_PATCH
        ? undefined
        : await import('../../link/fragment')
            .then(({ fragmentFor }) => fragmentFor(patch))
            .catch(() => undefined);
    if (request === this.request) setFragment(fragment);
  }

  /** The user has gone Back or Forward, or put a link in the address bar. */
  private async navigated(): Promise<void> {
    const { doc, playback, notice } = this.workspace;
    const [request, own] = [this.leave(), this.own.find(false)];
    notice.value = undefined;
    const link = await readFollowedLink(own !== undefined);
    if (request !== this.request) return;
    if (!link) {
      if (own?.text === doc.text.peek() && doc.patch.peek().provenance !== 'link') this.follow();
      else await own?.open();
      return;
    }
    const linked = link.patch?.contents.peek();
    const { muted, status } = playback.output;
    const isNew = linked && linked.text !== doc.text.peek();
    if (isNew && status.peek().state !== 'off') muted.value = true;
    if (link.patch && (isNew || linked?.files.size)) doc.open(link.patch);
    this.announce(link);
  }

  private announce({ patch, error }: FollowedLink): void {
    const { notice } = this.workspace;
    const own = this.own.find(true);
    if (error) notice.value = error;
    if (!patch || !own || own.text === patch.contents.peek().text || own.text === FIRST_PATCH) return;
    const back = (): void => {
      notice.value = undefined;
      void own.open();
    };
    notice.value = {
      tone: 'done',
      text: 'This patch is from a link. Yours is kept.',
      choices: { 'Back to mine': back },
    };
  }
}

/** In session storage: the step that the tab's own text belongs to, and the one that the last page was at when it closed. */
const [OWN_STEP, LAST_STEP] = ['bowditch.1.place', 'bowditch.1.left'];

// A step is one entry of the tab's Back and Forward list, and its id is `place` in its state. That outlives a reload, and does not
// travel with its address: that tells a fragment that this tab wrote from a link that was followed.
const currentStep = (): string | undefined => (history.state as { place?: string } | null)?.place;

/** Safari throws past 100 calls in 30 seconds, and so does a sandboxed frame at the first. */
function rewrite(state: unknown, address?: string): void {
  try {
    history.replaceState(state, '', address);
  } catch {
    // The address is behind until the next change. Nothing that is stored depends on it.
  }
}

/** Notes that the tab's own work is what this step shows. */
export function claimStep(): void {
  const place = currentStep() ?? newId();
  if (!currentStep()) rewrite({ place });
  writeStored('sessionStorage', OWN_STEP, place);
}

/** If the address changes while a reload is on its way, Chromium opens the old one with no state. This puts it back. */
export function keepStepThroughReloads(): void {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const place = readStored('sessionStorage', LAST_STEP);
  if (place && navigation?.type === 'reload' && !currentStep()) rewrite({ place });
  if (place) writeStored('sessionStorage', LAST_STEP, '');
  addEventListener(
    'pagehide',
    ({ persisted }) => persisted || writeStored('sessionStorage', LAST_STEP, currentStep() ?? ''),
  );
}

/** The link that has brought the tab to this step. There is none if the tab's own text, which may be newer, belongs here. */
export function linkHere(hasOwnText: boolean): string | undefined {
  const isOwn =
    hasOwnText && currentStep() !== undefined && currentStep() === readStored('sessionStorage', OWN_STEP);
  return location.href.includes('#') && !isOwn ? location.hash : undefined;
}

export function setFragment(fragment: string | undefined): void {
  const address = location.href.split('#')[0]! + (fragment ? `#${fragment}` : '');
  if (address !== location.href) rewrite(history.state, address);
}
