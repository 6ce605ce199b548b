import { editor, type IPosition } from 'monaco-editor/editor';
import { type Adjustable, type Draggable, titleOf } from '../controls/draggables';
import { consume, dragPointer, HeldKeys, paceOf } from '../controls/input';
import { writeSlider } from '../controls/rewrite';
import type { Scale } from '../controls/scale';
import { shield } from './grip';

/** The room that a slider takes in its line, in characters. */
export const SLIDER_COLUMNS = 9;
/** CSS pixels from the middle of the thumb within which a press takes hold of it, and does not move it. */
const THUMB_REACH = { mouse: 8, finger: 18 };

const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  End: Infinity,
  Home: -Infinity,
};

export interface SliderState {
  readonly draggable: Draggable;
  readonly scale: Scale;
  readonly position: IPosition;
}

let made = 0;

/** One slider, laid over the gap that has been made for it in a line. */
export class Slider implements editor.IContentWidget {
  private readonly id = `slider-${made++}`;
  private readonly node = document.createElement('div');
  private readonly track = this.node.appendChild(document.createElement('div'));
  private readonly keys: HeldKeys<number>;
  /** The scale when the gesture began. One that follows its value would run away under the pointer. */
  private held: Scale | undefined;

  constructor(
    private readonly view: editor.ICodeEditor,
    private readonly patch: Adjustable,
    private state: SliderState,
  ) {
    const { node } = this;
    this.keys = new HeldKeys(patch);
    node.className = 'inline-slider';
    node.role = 'slider';
    node.tabIndex = 0;
    node.addEventListener('pointerdown', (event) => this.drag(event));
    node.addEventListener('keydown', (event) => this.press(event));
    shield(node, view);
    this.paint();
    view.addContentWidget(this);
  }

  get inUse(): boolean {
    return this.held !== undefined || document.activeElement === this.node;
  }

  getId(): string {
    return this.id;
  }

  getDomNode(): HTMLElement {
    return this.node;
  }

  getPosition(): editor.IContentWidgetPosition {
    return {
      position: this.state.position,
      preference: [editor.ContentWidgetPositionPreference.EXACT],
      positionAffinity: editor.PositionAffinity.LeftOfInjectedText,
    };
  }

  /** Saves Monaco from measuring each slider, which would lay the page out again. */
  beforeRender(): editor.IDimension {
    const { spaceWidth, lineHeight } = this.view.getOption(editor.EditorOption.fontInfo) as editor.FontInfo;
    return { width: SLIDER_COLUMNS * spaceWidth, height: lineHeight };
  }

  update(state: SliderState): void {
    const { lineNumber, column } = this.state.position;
    this.state = state;
    this.paint();
    if (state.position.lineNumber !== lineNumber || state.position.column !== column)
      this.view.layoutContentWidget(this);
  }

  dispose(): void {
    this.view.removeContentWidget(this);
  }

  private paint(): void {
    const { node, held } = this;
    const { draggable, scale } = this.state;
    const { value, written } = scale.range;
    const { min, max } = (held ?? scale).range;
    const { width, height } = this.beforeRender();
    Object.assign(node.style, { width: `${width}px`, height: `${height}px` });
    node.style.setProperty('--position', String((held ?? scale).positionOf(value)));
    node.classList.toggle('held', held !== undefined);
    const attributes = {
      title: draggable.lock ?? '',
      'aria-label': titleOf(draggable),
      'aria-disabled': draggable.lock !== undefined,
      'aria-valuemin': min,
      'aria-valuemax': max,
      'aria-valuenow': value,
      'aria-valuetext': written,
    };
    for (const [name, setting] of Object.entries(attributes)) {
      if (node.getAttribute(name) !== String(setting)) node.setAttribute(name, String(setting));
    }
  }

  private hold(scale: Scale | undefined): void {
    this.held = scale;
    this.paint();
  }

  private drag(down: PointerEvent): void {
    const { draggable, scale } = this.state;
    if (draggable.lock) return;
    dragPointer(this.patch, down, this.node, (gesture) => {
      this.hold(scale);
      gesture.onEnd(() => this.hold(undefined));
      const { left, width } = this.track.getBoundingClientRect();
      const pressed = (down.clientX - left) / width;
      const reach = down.pointerType === 'touch' ? THUMB_REACH.finger : THUMB_REACH.mouse;
      let position = scale.positionOf(scale.range.value);
      if (Math.abs(pressed - position) * width > reach) {
        position = pressed;
        gesture.write(writeSlider(draggable, scale.at(position)));
      }
      return {
        move({ altKey }, dx) {
          position += (dx / width) * (altKey ? 0.1 : 1);
          gesture.write(writeSlider(draggable, scale.at(position, altKey)));
        },
        // A drag leaves the caret where it is, so that typing can go on.
        click: () => this.node.focus({ preventScroll: true }),
      };
    });
  }

  private press(event: KeyboardEvent): void {
    const { draggable, scale } = this.state;
    const steps = KEY_STEPS[event.key];
    if (event.ctrlKey || event.metaKey) return;
    if (event.key === 'Escape' || (event.key === 'Enter' && !event.altKey)) {
      consume(event);
      this.view.focus();
    }
    if (steps === undefined || draggable.lock) return;
    this.keys.press(event, steps * paceOf(event), (gesture) => {
      this.hold(scale);
      gesture.onEnd(() => this.hold(undefined));
      let total = 0;
      return (more) => {
        total = Number.isFinite(total + more) ? total + more : more;
        gesture.write(writeSlider(draggable, scale.after(total)));
      };
    });
  }
}
