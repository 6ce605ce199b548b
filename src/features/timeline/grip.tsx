import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { fileOf } from '../../editor/controls/files';
import type { Gesture } from '../../editor/controls/gesture';
import { consume, dragPointer, HeldKeys } from '../../editor/controls/input';
import type { Workspace } from '../../ui/workspace';
import type { Movable, Moved, Present, Refusal } from './rewrite';
import type { TimelineState } from './state';

export const ARROWS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
};

/** Alt is finer for every control. Some desktops take it for moving windows, so here Shift is too. */
export const isFine = ({ altKey, shiftKey }: MouseEvent | KeyboardEvent): boolean => altKey || shiftKey;

interface Props {
  readonly workspace: Workspace;
  readonly state: TimelineState;
  readonly kind: 'boundary' | 'key';
  /** The file that it writes in, if not the patch's own text. */
  readonly file: string | undefined;
  readonly bar: number;
  /** Bars to the keys on either side, which its target makes way for. */
  readonly gaps?: readonly [number, number];
  readonly name: string;
  readonly value: string;
  readonly find: (present: Present) => Movable | Refusal;
}

/** A boundary or a key: dragging it or pressing an arrow writes the text, and a click seeks to it. */
export function Grip({ workspace, state, kind, file, bar, gaps, name, value, find }: Props): VNode {
  const { notice } = workspace;
  const patch = fileOf(workspace.patch, file);
  const held = useMemo(() => new HeldKeys<KeyboardEvent>(patch, ({ key }) => key in ARROWS), [patch]);
  const { length } = state.layout.peek()!;
  const present = (): Present => ({ text: patch.doc.text.peek(), since: patch.sinceLoaded.peek() });

  /** Gives what makes each move of a gesture. */
  const begin = (gesture: Gesture): ((move: (movable: Movable) => Moved) => void) => {
    const found = find(present());
    gesture.onEnd(() => (state.drag.value = undefined));
    return (move) => {
      if (typeof found === 'string') {
        notice.value = { tone: 'warning', text: found };
        gesture.end();
        return;
      }
      const moved = move(found);
      const isNew = moved.bar !== state.drag.peek()?.bar;
      state.drag.value = { ...moved, length };
      if (isNew) gesture.write(moved.edits);
    };
  };

  const onPointerDown = (down: PointerEvent & { currentTarget: HTMLElement }): void => {
    const grip = down.currentTarget;
    const barsPerPixel = length / grip.parentElement!.clientWidth;
    // Undo then needs no trip to the editor, and a phone's keyboard goes away.
    grip.focus({ preventScroll: true });
    dragPointer(patch, down, grip, (gesture) => {
      const make = begin(gesture);
      return {
        move: (event) =>
          make((movable) => movable.by((event.clientX - down.clientX) * barsPerPixel, isFine(event))),
        click: () => state.seek(bar),
      };
    });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey) return;
    if (event.key === 'Enter') {
      consume(event);
      state.seek(bar);
    } else if (event.key in ARROWS) {
      held.press(event, event, (gesture) => {
        const make = begin(gesture);
        let lines = 0;
        return (press) => make((movable) => movable.step((lines += ARROWS[press.key]!), isFine(event)));
      });
    }
  };

  // As it was compiled, so that typing draws nothing here.
  const loaded = patch.loaded.peek()!;
  const found = find({ text: loaded.text, since: undefined });
  const refusal = typeof found === 'string' ? found : undefined;
  return (
    <div
      class={`timeline-${kind}`}
      role="slider"
      tabIndex={0}
      title={refusal ?? `${name}: ${value}`}
      aria-label={name}
      aria-readonly={refusal !== undefined}
      aria-valuemin={1}
      aria-valuemax={length + 1}
      aria-valuenow={bar + 1}
      aria-valuetext={value}
      style={{ '--at': bar, '--before': gaps?.[0], '--after': gaps?.[1] }}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
    />
  );
}
