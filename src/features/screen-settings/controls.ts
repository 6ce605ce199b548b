import { signal } from '@preact/signals';
import type { Edit } from '../../document/edit';
import { Gesture } from '../../editor/controls/gesture';
import {
  lanesOf,
  LOOKS,
  SCREEN_SETTINGS,
  type Setting,
  type SettingName,
} from '../../library/screen-settings';
import type { Workspace } from '../../ui/workspace';
import { type Calls, screenCallsIn } from './calls';
import { removeSetting, writeSetting } from './rewrite';
import { same, type SettingState, type SettingValue, stateOf } from './state';

const NAMES = Object.keys(SCREEN_SETTINGS) as readonly SettingName[];
const ELSEWHERE = 'set elsewhere';
const IN_LOOKS = NAMES.filter((name) => Object.values(LOOKS).some((look) => name in look));

const settingOf = (name: SettingName): Setting => SCREEN_SETTINGS[name];

/**
 * The screen's settings, as the panel reads and writes them. They are in the patch's text, except that a sound
 * file has a view and axes of its own. Reading subscribes to both.
 */
export class ScreenControls {
  private drag: Gesture | undefined;
  /** Only a click on a look adds to them, so that no note appears and moves a slider in mid-drag. */
  private readonly overridingAtClick = signal<readonly SettingName[]>([]);

  constructor(private readonly workspace: Omit<Workspace, 'notice'>) {}

  get obstacle(): Calls['obstacle'] {
    return screenCallsIn(this.workspace.doc.text.value).obstacle;
  }

  get benchIsOut(): boolean {
    return this.workspace.playback.display.probe !== undefined;
  }

  /** The settings with which the patch overrides the look that was last chosen here. */
  get overriding(): SettingName[] {
    return this.overridingAtClick.value.filter((name) => this.overridesLook(name));
  }

  /** The settings that have been given plain numbers and words. */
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

  /** Whether a setting now belongs to a sound file, and not to the text. */
  belongsToFile(name: SettingName): boolean {
    const { section } = settingOf(name);
    return this.workspace.playback.source.value !== undefined && (section === 'view' || section === 'axes');
  }

  state(name: SettingName): SettingState {
    const inText = this.stateInText(name);
    if (!this.belongsToFile(name)) return inText;
    const setting = settingOf(name);
    const overrides = this.workspace.playback.display.overrides.value;
    const [first, second] = lanesOf(name, setting).map((lane) => overrides?.[lane]);
    if (first === undefined) return { ...inText, usual: inText.value, given: false };
    const value: SettingValue =
      'words' in setting ? setting.words[first]! : second === undefined ? first : [first, second];
    return { value, usual: inText.value, given: true, expression: undefined };
  }

  private stateInText(name: SettingName): SettingState {
    const [{ text }, { loaded }] = [this.workspace.doc, this.workspace.patch];
    const state = stateOf(text.value, name);
    if (state.given || !screenCallsIn(text.value).indirect || !loaded.value) return state;
    const { program, text: compiled } = loaded.value;
    const hidden =
      program.lanes.includes(lanesOf(name, settingOf(name))[0]!) && !stateOf(compiled, name).given;
    return hidden ? { ...state, expression: ELSEWHERE } : state;
  }

  set(name: SettingName, value: SettingValue): void {
    if (this.belongsToFile(name)) this.setForFile(name, value);
    else this.change((text) => writeSetting(text, name, value));
    if (name === 'look') this.overridingAtClick.value = IN_LOOKS.filter((each) => this.overridesLook(each));
  }

  reset(names: readonly SettingName[]): void {
    for (const name of names) if (this.belongsToFile(name)) this.setForFile(name, undefined);
    this.change((text) => removeSetting(text, ...names.filter((name) => !this.belongsToFile(name))));
  }

  /** Each value of a drag is written into the text as it was at the start, and all are one step to undo. */
  slide(name: SettingName, value: SettingValue): void {
    if (this.belongsToFile(name)) {
      this.setForFile(name, value);
      return;
    }
    if (!this.drag || this.drag.signal.aborted) this.drag = Gesture.begin(this.workspace.patch);
    this.drag?.write(writeSetting(this.drag.before, name, value));
  }

  release(): void {
    this.drag?.end();
  }

  private overridesLook(name: SettingName): boolean {
    const { given, value, usual, expression } = this.state(name);
    return expression !== undefined || (given && !same(usual, value));
  }

  private setForFile(name: SettingName, value: SettingValue | undefined): void {
    const [{ display }, setting] = [this.workspace.playback, settingOf(name)];
    const lanes = lanesOf(name, setting);
    const parts = [value ?? []]
      .flat()
      .map((part) => ('words' in setting ? setting.words.indexOf(String(part)) : Number(part)));
    display.overrides.value = Object.fromEntries([
      ...Object.entries(display.overrides.peek() ?? {}).filter(([lane]) => !lanes.includes(lane)),
      ...parts.map((part, axis) => [lanes[axis]!, part] as const),
    ]);
  }

  private change(rewrite: (text: string) => Edit[]): void {
    const { doc } = this.workspace;
    this.release();
    doc.change({ origin: 'tool', edits: rewrite(doc.text.peek()) });
  }
}
