// Styles at a given time. The cascade is run once for each element, and each frame lays what is animated over the result.
import { checkLimit } from '../../reader';
import { stepFrom, type TransformStep } from '../css/transforms';
import type { Declaration } from '../css/sheet';
import { only, wordOf } from '../css/values';
import { DEGREE, stepOf } from '../matrix';
import type { Omissions } from '../omissions';
import { INHERITED, SMIL, type Style, Styles } from '../style';
import { descendants, type Element } from '../xml';
import { type Timing, timingsOf } from './intervals';
import { cssTracksOf } from './keyframes';
import { MotionPath } from './lengths';
import { effectOf, propertyOf, repeatsInLoop, type SmilEffect } from './smil';
import type { Schedule, Track } from './track';
import { stepsIn } from './transforms';

/** A style is kept for each. */
const MAX_ELEMENTS = 20_000;
/** Attributes that change the lines, and whose animation is not played. */
const UNPLAYED = /^((xlink:)?href|class|preserveAspectRatio|orient|pathLength|font-size)$/;

/** What is kept of an element, for one chain of ancestors. */
interface Styled {
  readonly still: Style;
  /** The inherited properties that it sets for itself. */
  readonly declares: ReadonlySet<string>;
  readonly smil: readonly { property: string; timing: Timing; effect: SmilEffect }[];
  readonly css: readonly Track[];
}

interface Posed extends Style {
  readonly still?: Style;
  /** The inherited properties that differ from the still's. */
  readonly changed?: readonly string[];
}

export class MovingStyles extends Styles {
  /** Those of the animations of every element that has been styled. */
  readonly schedules: Schedule[] = [];
  private readonly timings = new Map<Element, Timing[]>();
  /** By the still style of the parent. The copies that `use` draws may inherit different things. */
  private readonly styled = new Map<Style, Map<Element, Styled>>();
  private readonly paths = new Map<string, MotionPath>();
  private count = 0;
  private time: number | undefined;

  constructor(root: Element, omissions: Omissions) {
    super(root, omissions);
    const elements = [...descendants(root)].filter(({ name }) => SMIL.test(name));
    checkLimit(elements.length, MAX_ELEMENTS, 'animations');
    for (const timing of timingsOf(elements, omissions)) {
      const { href, parent } = timing.element;
      const target = href ? this.target(href) : parent;
      if (!target) omissions.noteMissing('the target of an animation', href, timing.element.line);
      else if (this.timings.has(target)) this.timings.get(target)!.push(timing);
      else this.timings.set(target, [timing]);
    }
  }

  /** Begins a frame. Until this is called, all that animation may ever display is displayed. */
  seek(time: number): void {
    [this.time, this.steps] = [time, 0];
    this.placed.clear();
  }

  override of(element: Element, outer: Posed): Style {
    const { still, declares, smil, css } = this.styledFor(element, outer.still ?? outer);
    const changed = outer.changed?.filter((name) => !declares.has(name)) ?? [];
    if (changed.length + smil.length + css.length === 0 && !still['offset-path']) return still;
    const style: Record<string, unknown> = { ...still, still, changed };
    const { time } = this;
    this.spend(smil.length + css.length, element.line);
    for (const name of changed) style[name] = outer[name as keyof Style];
    const animate = (property: string, effect: (under: unknown) => unknown): void => {
      if (property === 'points' || property === 'viewBox')
        style[property] ??= element.attributes[property] ?? '';
      style[property] = effect(style[property]);
      if (INHERITED.includes(property) && !changed.includes(property)) changed.push(property);
    };
    if (time === undefined) {
      for (const { property } of [...smil, ...css])
        if (property === 'display' || property === 'visibility') animate(property, () => 'visible');
    } else {
      const running = smil.flatMap((each) => {
        const progress = each.timing.at(time);
        return progress ? { ...each, progress } : [];
      });
      for (const { property, effect, progress } of running.sort(
        (p, q) => p.progress.begun - q.progress.begun,
      ))
        animate(property, (under) => effect(progress, under));
      for (const { property, effect } of css) animate(property, (under) => effect(time, under));
    }
    return this.onItsPath(style as unknown as Style, element.line);
  }

  private styledFor(element: Element, outer: Style): Styled {
    const siblings = this.styled.get(outer) ?? new Map<Element, Styled>();
    if (!siblings.has(element)) {
      checkLimit(
        ++this.count,
        MAX_ELEMENTS,
        'elements in a drawing that moves, counting each copy',
        element.line,
      );
      this.styled.set(outer, siblings.set(element, this.read(element, outer)));
    }
    return siblings.get(element)!;
  }

  private read(element: Element, outer: Style): Styled {
    const [{ line, attributes }, declared] = [element, this.declaredFor(element)];
    const winner = (name: string): Declaration | undefined => declared.properties.get(name)?.at(-1);
    const computed = super.of(element, outer);
    const inCss = (name: string): boolean => (winner(name)?.origin ?? 'attribute') !== 'attribute';
    const still =
      !inCss('transform') && declared.animation.length > 0
        ? { ...computed, transform: stepsIn(attributes.transform ?? '') }
        : computed;
    const css = cssTracksOf(declared.animation, {
      context: this.contextOf('style', still['font-size'], outer),
      variables: still.variables,
      keyframes: this.sheets.keyframes,
      spend: (steps) => this.spend(steps, line),
      omit: (what) => this.omissions.note(what, line),
    }).filter(({ property }) => !winner(property)?.important);
    for (const track of css) this.schedules.push(track);
    // SMIL animates `transform` as an attribute, which any CSS overrides.
    const mayAnimate = (property: string): boolean =>
      property === 'transform' ? !inCss(property) : !winner(property)?.important;
    const declares = INHERITED.filter(
      (name) => winner(name) && !/^(inherit|unset)$/.test(wordOf(only(winner(name)!.values))),
    );
    return { still, css, declares: new Set(declares), smil: this.smilOf(element, still, outer, mayAnimate) };
  }

  private smilOf(
    target: Element,
    still: Style,
    outer: Style,
    mayAnimate: (property: string) => boolean,
  ): Styled['smil'] {
    const context = this.contextOf('attribute', still['font-size'], outer);
    return (this.timings.get(target.original ?? target) ?? []).flatMap((timing) => {
      const { element } = timing;
      const { attributes, line } = element;
      const [property, schedule, name = ''] = [
        propertyOf(element),
        timing.schedule(),
        attributes.attributeName,
      ];
      this.spend(
        Object.values(attributes).reduce((sum, value = '') => sum + value.length, 100),
        line,
      );
      if (UNPLAYED.test(name)) this.omissions.note(`animation of ${name}`, line);
      if (UNPLAYED.test(name) || !property || !schedule || !mayAnimate(property)) return [];
      const link = element.children.find((child) => child.name === 'mpath');
      const data = (link && this.target(link.href)?.attributes.d) ?? attributes.path;
      const effect = effectOf(element, target, property, context, data ? this.pathOf(data, line) : undefined);
      if (!effect) {
        this.omissions.note('an animation that cannot be read', line);
        return [];
      }
      this.schedules.push({
        ...schedule,
        period: schedule.period && schedule.period * repeatsInLoop(element),
      });
      return { property, timing, effect };
    });
  }

  private pathOf(data: string, line: number): MotionPath {
    if (!this.paths.has(data)) this.paths.set(data, new MotionPath(data, () => this.spend(20, line)));
    return this.paths.get(data)!;
  }

  /** CSS Motion Path 1, for a `path()`: the origin of its transforms is put on the path. */
  private onItsPath(style: Style, line: number): Style {
    const { 'offset-path': data, 'offset-rotate': heading, 'transform-origin': origin } = style;
    if (typeof data !== 'string' || data === '') return style;
    const path = this.pathOf(data, line);
    const { length, closed } = path;
    const distance = style['offset-distance'](length);
    const [x, y, angle] = path.at(closed ? ((distance % length) + length) % length || 0 : distance);
    const shift: TransformStep = {
      kind: 'translate',
      amounts: ([width, height]) => [x - (origin?.[0](width) ?? 0), y - (origin?.[1](height) ?? 0), 0],
    };
    const turn = stepFrom(stepOf('rotate', [heading[0] + (heading[1] ? angle / DEGREE : 0)])!);
    return { ...style, 'offset-path': false, transform: [shift, turn, ...style.transform] };
  }
}
