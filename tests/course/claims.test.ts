// Every number in a lesson's text is either a slider setting, which the build checks, or a claim that is checked here against the engine.
import { describe, expect, test } from 'vitest';
import type { Figure } from '../../scripts/site/course/figure';
import { renderLesson } from '../../scripts/site/course/lesson';
import { sourcesIn } from '../../scripts/site/course/pages';
import { readSetting } from '../../scripts/site/course/setting';
import { createEngine } from '../../src';
import { CLAIMS, type Draw } from './claims';
import { RATE } from './measurements';

const FENCE = /^```xy[^]*?^```$/m;
const SETTING = /\[([^\]]+)\]\(set:([^)]+)\)/g;
const FORMULA = /\$\$[^]+?\$\$|\$[^$]+\$/g;

const sources = sourcesIn('learn');
const lessons = sources.filter(({ file }) => file.endsWith('.md'));

/** Paragraphs, items, rows and descriptions, each with the figure that it follows. */
function passagesOf(text: string, figures: readonly Figure[]) {
  return text.split(FENCE).flatMap((part, i) => {
    const figure = figures[i - 1];
    const passages = [figure?.description ?? '', ...part.replace(FORMULA, '').split(/\n\n|\n(?=[|-] )/)];
    return passages.map((passage) => ({
      figure,
      passage: passage.replace(/\s+/g, ' '),
      numbers: passage.replace(SETTING, '').match(/\d+(\.\d+)?/g) ?? [],
    }));
  });
}

function drawFor(passage: string, figure: Figure): Draw {
  const settings = [...passage.matchAll(SETTING)].map(([, label, names]) =>
    readSetting(label, names.split(','), figure, (_, message) => expect.fail(message)),
  );
  return (seconds = 0.5, more = {}) =>
    (settings.length > 0 ? settings : [{}]).map((setting) => {
      const engine = createEngine({ sampleRate: RATE });
      engine.load(figure.program);
      for (const [name, value] of Object.entries({ ...setting, ...more })) engine.set(name, value);
      return engine.render(seconds * RATE);
    });
}

describe.each(lessons)('$file', (source) => {
  const { figures } = renderLesson(
    source,
    sources.map(({ file }) => file),
  );

  test('it has a figure, and each fits the screen', () => {
    expect(figures).not.toHaveLength(0);
    for (const { program } of figures) {
      const engine = createEngine({ sampleRate: RATE });
      engine.load(program);
      engine.render(RATE);
      expect([engine.gain, engine.nonFinite, program.warnings]).toEqual([1, false, []]);
    }
  });

  for (const { figure, passage, numbers } of passagesOf(source.text, figures)) {
    if (numbers.length === 0) continue;
    test(passage.slice(0, 70), () => {
      const [, claim] = Object.entries(CLAIMS).find(([words]) => passage.includes(words)) ?? [];
      expect(claim, 'This passage has numbers, so it needs an entry in claims.ts.').toBeDefined();
      const found = claim(drawFor(passage, figure)).flat();
      expect(found.map((value, i) => value.toFixed(numbers[i]?.split('.')[1]?.length ?? 0))).toEqual(numbers);
    });
  }
});
