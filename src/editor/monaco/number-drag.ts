import { editor, type IDisposable } from 'monaco-editor/editor';
import { type Adjustable, draggablesOf } from '../controls/draggables';
import { consume, dragPointer, HeldKeys, paceOf } from '../controls/input';
import { numberAt, type WrittenNumber } from '../controls/numbers';
import { numbersAt, writeNumbers } from '../controls/rewrite';
import { Grip } from './grip';

const PIXELS_PER_STEP = 6;
/** CSS pixels that a finger may stray in a tap. */
const TAP = 10;
const KEY_STEPS: Readonly<Record<string, number>> = { PageUp: 1, PageDown: -1 };

/**
 * Lets any number be dragged: by the grip that appears under it, or with Ctrl or Cmd held. A plain drag
 * selects and Alt adds cursors, and Alt or Ctrl with the arrows is taken too, so the keys are Alt and Page.
 */
export class NumberDrag implements IDisposable {
  private readonly model: editor.ITextModel;
  private readonly grip: Grip;
  private readonly keys: HeldKeys<number>;
  private readonly listeners: readonly IDisposable[];
  private readonly attached = new AbortController();
  /** Where a finger last came down, unless a mouse has moved since. */
  private finger: PointerEvent | undefined;
  private dragging = false;

  constructor(
    private readonly view: editor.ICodeEditor,
    private readonly patch: Adjustable,
  ) {
    this.model = view.getModel()!;
    const grip = (this.grip = new Grip(view));
    // While Alt is held the step stays as it was, though a finer one has added a digit.
    this.keys = new HeldKeys(patch, ({ altKey }) => !altKey);
    const host = view.getContainerDomNode();
    const options = { capture: true, signal: this.attached.signal };
    host.addEventListener('pointerdown', (event) => this.pointerDown(event), options);
    host.addEventListener(
      'pointermove',
      ({ pointerType }) => pointerType === 'touch' || (this.finger = undefined),
      options,
    );
    host.addEventListener('pointerup', (event) => this.pointerUp(event), options);
    host.addEventListener('mousedown', (event) => this.dragging && consume(event), options);
    host.addEventListener('keydown', (event) => this.keyDown(event), options);
    this.listeners = [
      grip,
      view.onMouseMove(({ event, target }) => {
        if (this.dragging || grip.node.contains(event.target)) return;
        // A tap is followed by a made-up mouse event.
        if (this.finger) return;
        grip.show(event.buttons === 0 ? this.numberUnder(target) : undefined);
      }),
      view.onMouseLeave(() => this.dragging || this.finger !== undefined || grip.show(undefined)),
      view.onDidBlurEditorText(() => this.dragging || grip.show(undefined)),
      view.onDidChangeModelContent(() => this.dragging || grip.show(undefined)),
    ];
  }

  dispose(): void {
    this.attached.abort();
    for (const listener of this.listeners) listener.dispose();
  }

  private numberUnder(target: editor.IMouseTarget | null): WrittenNumber | undefined {
    if (target?.type !== editor.MouseTargetType.CONTENT_TEXT) return undefined;
    return numberAt(this.model.getValue(), this.model.getOffsetAt(target.position));
  }

  private pointerDown(down: PointerEvent): void {
    const { view, grip } = this;
    this.finger = down.pointerType === 'touch' ? down : undefined;
    let span = grip.node.contains(down.target as Node) ? grip.span : undefined;
    if (down.ctrlKey || down.metaKey)
      span ??= this.numberUnder(view.getTargetAtClientPoint(down.clientX, down.clientY));
    if (!span) return;
    const { start } = span;
    const text = this.model.getValue();
    const numbers = numbersAt(text, [start], draggablesOf(this.patch));
    grip.show(span);
    dragPointer(this.patch, down, grip.node, (gesture) => {
      const show = (steps: number): void =>
        grip.show({ start, end: start + numbers[0]!.after(steps).length }, this.finger !== undefined);
      this.hold(true);
      gesture.onEnd(() => {
        this.hold(false);
        grip.show(numberAt(this.model.getValue(), start), this.finger !== undefined);
      });
      let [steps, pixels] = [0, 0];
      return {
        move(event, dx) {
          const count = Math.trunc((pixels += dx) / PIXELS_PER_STEP);
          pixels -= count * PIXELS_PER_STEP;
          steps += count * paceOf(event);
          gesture.write(writeNumbers(numbers, steps));
          show(steps);
        },
        click: (event) => this.passClick(event),
      };
    });
  }

  /** A finger cannot hover, so it taps the number first. */
  private pointerUp({ clientX, clientY, target }: PointerEvent): void {
    const { finger, grip, view } = this;
    if (!finger || grip.node.contains(target as Node)) return;
    const tapped = Math.hypot(clientX - finger.clientX, clientY - finger.clientY) < TAP;
    grip.show(tapped ? this.numberUnder(view.getTargetAtClientPoint(clientX, clientY)) : undefined, true);
  }

  private hold(held: boolean): void {
    this.dragging = held;
    this.grip.node.classList.toggle('held', held);
  }

  /** A click that the grip was in the way of was meant for the text. */
  private passClick({ clientX, clientY }: PointerEvent): void {
    const { view } = this;
    this.grip.show(undefined);
    const position = view.getTargetAtClientPoint(clientX, clientY)?.position;
    if (position) view.setPosition(position, 'mouse');
    view.focus();
  }

  private keyDown(event: KeyboardEvent): void {
    const { view, model, patch } = this;
    const steps = KEY_STEPS[event.key];
    if (steps === undefined || !event.altKey || !view.hasTextFocus()) return;
    const text = model.getValue();
    const carets = view.getSelections()!.map((selection) => model.getOffsetAt(selection.getPosition()));
    const numbers = numbersAt(text, carets, draggablesOf(patch));
    if (numbers.length === 0) return;
    const pace = event.shiftKey ? 10 : event.ctrlKey || event.metaKey ? 0.1 : 1;
    this.keys.press(event, steps * pace, (gesture) => {
      const moving = view.onDidChangeCursorPosition(({ reason }) => {
        if (reason === editor.CursorChangeReason.Explicit) gesture.end();
      });
      gesture.onEnd(() => moving.dispose());
      let total = 0;
      return (more) => gesture.write(writeNumbers(numbers, (total += more)));
    });
  }
}
