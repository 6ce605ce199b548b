import { asPoint, type Point } from '../../graph/point';
import { signal, type Signal, valueOf } from '../../graph/signal';
import { type Assets, expectShape, type Text } from '../../graph/value';
import { builtin } from '../builtin';
import { number, oneOf, optional, type Parameter, point } from '../parameters';
import { lanesOf, type Setting, SETTING_ENTRIES } from '../screen-settings';

function parameterFor(setting: Setting): Parameter<Signal | Point | Text> {
  if ('range' in setting) {
    const { kind, axes, range } = setting;
    if (axes === 'XYZ') return { kind, read: (...argument) => asPoint(expectShape(...argument), true) };
    return axes ? point() : number({ unit: kind, min: range[0] });
  }
  const { words, file } = setting;
  const { kind, read } = oneOf(words, words[0]!);
  return {
    kind: file ? `"${words.join('", "')}" or a file name` : kind,
    words,
    read: (value, ...place) =>
      file && value.type === 'string' && value.text.includes('.')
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
    SETTING_ENTRIES.map(([name, setting]) => [
      name,
      { ...optional(parameterFor(setting)), passing: 'named' as const },
    ]),
  ),
  example: 'screen(look: "radar", glow: 1)\ncircle(3) * 0.6 + circle(110) * 0.2',
  build(given, { warn, spanOf, file }) {
    const assets: Record<string, Assets[string]> = {};
    const settings = new Map<string, Signal>();
    for (const [name, setting] of SETTING_ENTRIES) {
      const value = given[name];
      if (!value) continue;
      if ('words' in setting && setting.file) {
        const named = value.type === 'string';
        // A word replaces the file that an earlier call named.
        assets[setting.file] = named ? file(setting.file, value.text, spanOf(name)) : null;
        if (named) settings.set(name, signal(setting.words.length - 1));
      }
      if (value.type === 'point') {
        lanesOf(name, setting).forEach((lane, axis) =>
          settings.set(lane, [value.x, value.y, value.z][axis]!),
        );
      } else if (value.type === 'number') {
        settings.set(name, value);
        const high = 'range' in setting ? setting.range[1] : Infinity;
        const known = valueOf(value) ?? high;
        if (known > high)
          warn(spanOf(name), `The ${name} of screen goes up to ${high}, so ${known} counts as ${high}.`);
      }
    }
    return {
      type: 'directive',
      name: 'screen',
      apply(draft) {
        settings.forEach((setting, name) => draft.settings.set(name, setting));
        Object.assign(draft.assets, assets);
      },
    };
  },
});

export default { screen };
