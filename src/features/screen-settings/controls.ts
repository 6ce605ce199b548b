import { editBetween } from '../../document/edit';
import { Gesture } from '../../editor/controls/gesture';
import { SCREEN_SETTINGS, type SettingName } from '../../library/screen-settings';
import type { Workspace } from '../../ui/workspace';
import { type Calls, screenCallsIn } from './calls';
import { removeSetting, writeSetting } from './rewrite';
import { type State, stateOf, type Value } from './state';

const NAMES = Object.keys(SCREEN_SETTINGS) as readonly SettingName[];
const ELSEWHERE = 'set elsewhere';

/** The patch's screen settings, as the panel reads and writes them. Reading subscribes to the text. */
export class ScreenControls {
  private drag: Gesture | undefined;

  constructor(private readonly workspace: Omit<Workspace, 'notice'>) {}

  get obstacle(): Calls['obstacle'] {
    return screenCallsIn(this.workspace.doc.text.value).obstacle;
  }

  /** The settings that are plain numbers and words in the text. */
  get written(): SettingName[] {
    return NAMES.filter((name) => this.state(name).given && this.state(name).expression === undefined);
  }

  /** Why a change would not show at once. */
  get delay(): string | undefined {
    const { patch, playback } = this.workspace;
    if (patch.problems.value[0]?.severity === 'error')
      return 'Changes will show once the patch’s mistake is mended.';
    if (patch.unapplied.value) return 'Changes will show once the patch is applied.';
    const still = playback.motion.value !== 'running' || this.state('freeze').value === 1;
    return still ? 'While the picture is still, only its light and glass change.' : undefined;
  }

  state(name: SettingName): State {
    const [{ text }, { loaded }] = [this.workspace.doc, this.workspace.patch];
    const state = stateOf(text.value, name);
    if (state.given || !screenCallsIn(text.value).indirect || !loaded.value) return state;
    const { program, text: compiled } = loaded.value;
    const hidden =
      program.lanes.includes(name === 'offset' ? 'offsetX' : name) && !stateOf(compiled, name).given;
    return hidden ? { ...state, expression: ELSEWHERE } : state;
  }

  set(name: SettingName, value: Value): void {
    this.change((text) => writeSetting(text, name, value));
  }

  reset(names: readonly SettingName[]): void {
    this.change((text) => names.reduce(removeSetting, text));
  }

  /** Each value of a drag is written into the text as it was at the start, and all are one step to undo. */
  slide(name: SettingName, value: Value): void {
    if (!this.drag || this.drag.signal.aborted) this.drag = Gesture.begin(this.workspace.patch);
    this.drag?.write([editBetween(this.drag.before, writeSetting(this.drag.before, name, value))]);
  }

  release(): void {
    this.drag?.end();
  }

  private change(rewrite: (text: string) => string): void {
    const { doc } = this.workspace;
    this.release();
    doc.change({ origin: 'tool', edits: [editBetween(doc.text.peek(), rewrite(doc.text.peek()))] });
  }
}
