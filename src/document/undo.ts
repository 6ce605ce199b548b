import type { ChangeSet } from '@codemirror/state';
import { editsOf } from './changes';
import { applyEdits } from './edit';
import type { OpenPatch } from './patch';

/**
 * Where a change came from. `drag` is a slider, a handle or a knob, and `tool` is any other part of the
 * page that writes text or adds a file. `supply` is files that arrive from storage or from a server.
 */
export type Origin = 'typing' | 'drag' | 'tool' | 'supply' | 'open';

export type Direction = 'undo' | 'redo';

/** Files to add or replace, by name. One with no bytes is removed. */
export type FileChanges = ReadonlyMap<string, Uint8Array | undefined>;

interface EditStep {
  readonly origin: Exclude<Origin, 'open'>;
  readonly changes: ChangeSet;
  readonly files: FileChanges;
}

export type UndoStep = EditStep | { readonly origin: 'open'; readonly patch: OpenPatch };

/** Characters that one key may write or erase: a bracket comes with its partner, and an emoji is two. */
const KEYSTROKE = 2;

/** Steps that are kept. Each may hold a whole patch with its files. */
const MAX_STEPS = 2000;

/** What a key did, judged by the changes that would undo it. Anything larger, such as a paste, is neither. */
function keystrokeOf(inverse: ChangeSet): 'write' | 'erase' | undefined {
  const edits = editsOf(inverse);
  if (edits.every(({ start, end }) => end > start && end - start <= KEYSTROKE)) return 'write';
  return edits.every(({ start, end, text }) => end === start && text.length <= KEYSTROKE)
    ? 'erase'
    : undefined;
}

/** The steps that undo and redo would take. Typing is undone a word at a time. */
export class UndoHistory {
  private readonly stacks: Record<Direction, UndoStep[]> = { undo: [], redo: [] };
  /** What may still be joined to the last step. */
  private group: object | 'write' | 'erase' | undefined;

  get patches(): OpenPatch[] {
    const { undo, redo } = this.stacks;
    return [...undo, ...redo].flatMap((step) => (step.origin === 'open' ? step.patch : []));
  }

  /** `inverse` takes back a change that has just been made, and that has left `text`. */
  record(inverse: UndoStep, text: string, given?: object): void {
    const { undo } = this.stacks;
    const last = undo.at(-1);
    const group = given ?? (inverse.origin === 'typing' ? keystrokeOf(inverse.changes) : undefined);
    const continues = group !== undefined && group === this.group;
    this.group = group;
    this.stacks.redo = [];
    const joins = continues && last && last.origin !== 'open' && inverse.origin !== 'open';
    if (joins && (given ?? continuesWord(last, inverse, text))) this.join(last, inverse, text);
    else if (undo.push(inverse) > MAX_STEPS) undo.shift();
  }

  /** `take` carries out the step, if there is one, and passes its inverse on. */
  travel(direction: Direction, take: (step: UndoStep, record: (inverse: UndoStep) => void) => void): void {
    const step = this.stacks[direction].pop();
    this.group = undefined;
    if (step) take(step, (inverse) => this.stacks[direction === 'undo' ? 'redo' : 'undo'].push(inverse));
  }

  /** A drag that is back where it began leaves nothing to undo. */
  private join(last: EditStep, inverse: EditStep, text: string): void {
    const changes = inverse.changes.compose(last.changes);
    const files = new Map([...inverse.files, ...last.files]);
    this.stacks.undo.pop();
    if (files.size === 0 && applyEdits(text, editsOf(changes)) === text) this.group = undefined;
    else this.stacks.undo.push({ origin: last.origin, changes, files });
  }
}

/** Whether a keystroke was next to the one before, and did not write a space or a new line. */
function continuesWord(last: EditStep, inverse: EditStep, text: string): boolean {
  return editsOf(inverse.changes).every(({ start, end }) => {
    const was = inverse.changes.mapPos(start, -1);
    const erasedTo = inverse.changes.mapPos(end, 1);
    return last.changes.touchesRange(was, erasedTo) !== false && !/\s/.test(text.slice(start, end));
  });
}
