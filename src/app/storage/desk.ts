import type { Patch } from '../patch';
import { Autosave } from './autosave';
import { Database } from './database';
import { Follower } from './follower';
import { type Entry, newId } from './format';
import { History } from './history';
import { readLatest, readOwn } from './journal';
import { servedFile } from './served';
import { Shelf } from './shelf';

/** Milliseconds that the first picture waits for IndexedDB, when the journal has nothing to show. */
const MOMENT = 300;

/** Where the user's work is kept. */
export interface Desk {
  /** The text that the page opens with. */
  readonly opening: string;
  readonly trouble: Database['trouble'];
  readonly autosave: Autosave;
  readonly history: History;
  readonly shelf: Shelf;
  /** Only in a page that `bowditch serve` has given a file. */
  readonly follower: Follower | undefined;
  /** Keeps whatever becomes of the patch from now on. */
  watch(patch: Patch): void;
}

const opened = (text: string, time: number): Entry => ({ id: newId(), kind: 'opened', text, time });
const aMoment = (): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, MOMENT));

export async function openDesk(fallback: string): Promise<Desk> {
  const database = new Database();
  const history = new History(database);
  const served = servedFile(document);
  const own = readOwn();

  void history.flush();
  const stored = (own ? history.find(own.id) : history.latest()).catch(() => undefined);
  const atHand = own ?? (served ? opened(served.text, Date.now()) : readLatest());
  const found = atHand ?? (await Promise.race([stored, aMoment()]));
  const opening = found ?? opened(fallback, 0);
  const autosave = new Autosave(history, opening);
  const follower = served && new Follower(served);

  function watch(patch: Patch): void {
    autosave.watch(patch);
    // Until IndexedDB has answered, the fallback only stands in, and a reload must look again.
    if (found) autosave.claim();
    follower?.watch(patch, own !== undefined);
    addEventListener('pagehide', () => autosave.renew());

    // IndexedDB knows better if it was slow, or if the browser died before the journal reached the disk.
    void stored.then((entry) => {
      if (autosave.changed) return;
      if (entry && entry.time > opening.time && entry.text !== opening.text && (own || !served)) {
        patch.open(entry.text);
        autosave.setOrigin(entry.origin);
      } else if (!database.trouble.peek()) {
        autosave.claim();
      }
    });
  }

  const { trouble } = database;
  return { opening: opening.text, trouble, autosave, history, shelf: new Shelf(database), follower, watch };
}
