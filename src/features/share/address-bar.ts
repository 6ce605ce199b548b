import { FIRST_PATCH } from '../../document/first-patch';
import type { Instrument } from '../../playback/playback';
import type { Desk } from '../library/library';
import { readLatest, readOwn } from '../library/storage/journal';
import { type Arrival, readArrival } from './arrival';
import { claimPlace, linkHere, setFragment } from './place';

/** Milliseconds without a change before the address is rewritten. It keeps within Safari's limit. */
const PAUSE = 500;

/** Opens the links that come to the address bar, and keeps it a link to the user's own work. */
export class AddressBar {
  /** False from when a link comes until the user changes something: a reload must find that link again. */
  private following = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Goes up with each change and each move, so that an answer that comes late is dropped. */
  private turn = 0;

  constructor(
    private readonly instrument: Instrument,
    private readonly desk: Desk,
  ) {}

  watch(arrival: Arrival | undefined): void {
    const { autosave } = this.desk;
    if (arrival) this.announce(arrival);
    else this.follow();
    autosave.changes.subscribe((count) => count > 0 && this.follow());
    this.instrument.patch.work.subscribe(() => this.following && this.schedule(PAUSE));
    addEventListener('popstate', () => void this.arrive());
    // The focus may have gone to the address bar, to copy it.
    addEventListener('blur', () => this.following && this.timer && this.schedule(0));
    addEventListener('pageshow', ({ persisted }) => {
      if (!persisted || !this.following) return;
      autosave.claim();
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
    const work = this.instrument.patch.work.peek();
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
    const { patch, muted, status } = this.instrument;
    const [turn, own] = [this.leave(), readOwn()];
    this.desk.notice.value = undefined;
    if (linkHere() === undefined) return own && this.desk.open(patch, own, own.origin);
    const arrival = await readArrival();
    if (!arrival || turn !== this.turn) return;
    const { work } = arrival;
    if (work && work.text !== patch.text.peek() && status.peek().state !== 'off') muted.value = true;
    if (work) this.desk.autosave.visit(() => patch.open(work.text, work.files));
    this.announce(arrival);
  }

  private announce({ work, fault }: Arrival): void {
    const { desk, instrument } = this;
    const own = readOwn() ?? readLatest();
    if (fault) desk.notice.value = fault;
    if (!work || !own || own.text === work.text || own.text === FIRST_PATCH) return;
    const back = (): void => {
      desk.notice.value = undefined;
      void desk.open(instrument.patch, own, own.origin);
    };
    desk.notice.value = {
      tone: 'done',
      text: 'This patch is from a link. Yours is kept.',
      choices: { 'Back to mine': back },
    };
  }
}
