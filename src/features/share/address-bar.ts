import type { ReadonlySignal } from '@preact/signals';
import { FIRST_PATCH } from '../../document/first-patch';
import { OpenPatch } from '../../document/patch';
import { FormatError } from '../../formats/text';
import { NOT_LOADED, type Notice } from '../../ui/notice';
import type { Workspace } from '../../ui/workspace';
import { claimPlace, linkHere, setFragment } from './place';

/** Milliseconds without a change before the address is rewritten. It keeps within Safari's limit. */
const PAUSE = 500;

/** What came of following a link. */
export interface Arrival {
  readonly patch?: OpenPatch;
  readonly fault?: Notice;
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
export async function readArrival(hasOwnText: boolean): Promise<Arrival | undefined> {
  const link = linkHere(hasOwnText);
  if (link === undefined) return undefined;
  try {
    const { decodeLink } = await import('../../link/decode');
    return { patch: new OpenPatch(await decodeLink(link), 'link') };
  } catch (error) {
    return { fault: error instanceof FormatError ? { tone: 'error', text: error.message } : NOT_LOADED };
  }
}

/** Opens the links that come to the address bar, and keeps it a link to the user's own work. */
export class AddressBar {
  /** False from when a link comes until the user changes something: a reload must find that link again. */
  private following = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Goes up with each change and each move, so that an answer that comes late is dropped. */
  private turn = 0;

  constructor(
    private readonly workspace: Omit<Workspace, 'patch'>,
    private readonly own: OwnWork,
  ) {}

  watch(arrival: Arrival | undefined): void {
    if (arrival) this.announce(arrival);
    else this.follow();
    this.own.changes.subscribe((count) => count > 0 && this.follow());
    this.workspace.doc.shared.subscribe(() => this.following && this.schedule(PAUSE));
    addEventListener('popstate', () => void this.arrive());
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
    claimPlace();
    this.schedule(PAUSE);
  }

  private leave(): number {
    this.following = false;
    clearTimeout(this.timer);
    return ++this.turn;
  }

  private schedule(delay: number): void {
    const turn = ++this.turn;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.rewrite(turn), delay);
  }

  private async rewrite(turn: number): Promise<void> {
    this.timer = undefined;
    const work = this.workspace.doc.shared.peek();
    // The front page keeps its plain address. And no link is better than one to an earlier text.
    const fragment =
      work.text === FIRST_PATCH
        ? undefined
        : await import('../../link/fragment')
            .then(({ fragmentFor }) => fragmentFor(work))
            .catch(() => undefined);
    if (turn === this.turn) setFragment(fragment);
  }

  /** The user has gone Back or Forward, or put a link in the address bar. */
  private async arrive(): Promise<void> {
    const { doc, playback, notice } = this.workspace;
    const [turn, own] = [this.leave(), this.own.find(false)];
    notice.value = undefined;
    const arrival = await readArrival(own !== undefined);
    if (turn !== this.turn) return;
    if (!arrival) {
      if (own?.text === doc.text.peek() && doc.patch.peek().provenance !== 'link') this.follow();
      else await own?.open();
      return;
    }
    const linked = arrival.patch?.contents.peek();
    const { muted, status } = playback.output;
    const isNew = linked && linked.text !== doc.text.peek();
    if (isNew && status.peek().state !== 'off') muted.value = true;
    if (arrival.patch && (isNew || linked?.files.size)) doc.open(arrival.patch);
    this.announce(arrival);
  }

  private announce({ patch, fault }: Arrival): void {
    const { notice } = this.workspace;
    const own = this.own.find(true);
    if (fault) notice.value = fault;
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
