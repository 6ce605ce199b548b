import { asPoint, type Point } from '../graph/point';
import { signal, type Signal, valueOf } from '../graph/signal';
import { type Assets, expectShape, type Text } from '../graph/value';
import { builtin } from './builtin';
import { number, oneOf, optional, type Parameter, point } from './parameters';
import { type Amount, type Choice, SCREEN_SETTINGS } from './screen-settings';

const SETTINGS: Readonly<Record<string, Amount | Choice>> = SCREEN_SETTINGS;

function parameterFor(setting: Amount | Choice): Parameter<Signal | Point | Text> {
  if ('range' in setting) {
    if (setting.kind.startsWith('('))
      return { kind: setting.kind, read: (...argument) => asPoint(expectShape(...argument), true) };
    return setting.kind === 'point' ? point() : number({ unit: setting.kind, min: setting.range[0] });
  }
  const { words } = setting;
  const { kind, read } = oneOf(words, words[0]!);
  const takesFile = setting === SCREEN_SETTINGS.backdrop;
  return {
    kind: takesFile ? '"none", "voxels" or a file name' : kind,
    words,
    read: (value, ...place) =>
      takesFile && value.type === 'string' && value.text.includes('.')
        ? value
        : signal(words.indexOf(read(value, ...place))),
  };
}

export const screen = builtin({
  files: { backdrop: (text) => (text.includes('.') ? 'voxels' : undefined) },
  summary:
    'Sets the display: a look, a view, the phosphor, the glass, the axes and effects. Its numbers may be signals. ' +
    'Named settings override the look. With z: 0 it ignores brightness and blanking.',
  params: Object.fromEntries(
    Object.entries(SETTINGS).map(([name, setting]) => [
      name,
      { ...optional(parameterFor(setting)), passing: 'named' as const },
    ]),
  ),
  example: 'screen(look: "radar", glow: 1)\ncircle(3) * 0.6 + circle(110) * 0.2',
  build(given, { warn, spanOf, file }) {
    // A later call's backdrop replaces an earlier call's model.
    let assets: Assets = given.backdrop ? { voxels: null } : {};
    const settings = new Map<string, Signal>();
    for (const [name, setting] of Object.entries(SETTINGS)) {
      const value = given[name];
      if (value?.type === 'string') {
        assets = { voxels: file('voxels', value.text, spanOf(name)) };
        settings.set(name, signal(1));
      } else if (value?.type === 'point') {
        settings.set(`${name}X`, value.x).set(`${name}Y`, value.y);
        if (name !== 'offset') settings.set(`${name}Z`, value.z);
      } else if (value) {
        settings.set(name, value);
        const high = 'range' in setting ? setting.range[1] : Infinity;
        const known = valueOf(value) ?? high;
        if (known > high)
          warn(spanOf(name), `The ${name} of screen goes up to ${high}, so ${known} counts as ${high}.`);
      }
    }
    return { type: 'settings', settings, assets };
  },
});
