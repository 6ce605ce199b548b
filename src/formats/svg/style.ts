// What an element's attributes, the style sheets and its parent make of each property.
import { checkLimit } from '../reader';
import {
  ANIMATION,
  type Computed,
  GLOBAL_KEYWORDS,
  hasVariables,
  isAttribute,
  PROPERTIES,
  type StyleContext,
  VERBATIM,
} from './css/properties';
import { DEFAULT_FONT_SIZE, lengthOf } from './css/quantities';
import { type Declaration, declarationsIn, StyleSheets } from './css/sheet';
import { type CssValues, is, only, sizeOf, valuesIn, verbatim, wordOf } from './css/values';
import { substituted, type Variables, variablesOf } from './css/variables';
import { type Matrix, viewBoxOf, type ViewportSize } from './matrix';
import { type Omissions, OTHER_SHEETS } from './omissions';
import { descendants, type Element } from './xml';

export interface Style extends Computed {
  readonly variables: Variables;
  /** Only animation sets these. The first two stand in for attributes, and the last comes outside all other transforms. */
  readonly points?: string;
  readonly viewBox?: string;
  readonly motion?: Matrix;
}

/** What an element declares. */
export interface Declared {
  /** Each property's declarations, from the weakest to the strongest. */
  readonly properties: ReadonlyMap<string, readonly Declaration[]>;
  /** Each variable's winner. */
  readonly custom: ReadonlyMap<string, Declaration>;
  /** Those of `animation` and its longhands, from the weakest to the strongest. */
  readonly animation: readonly Declaration[];
}

/** Comparisons of an element with a selector, and tokens of the declarations that are applied. */
const MAX_STEPS = 40_000_000;
/** The steps that it costs to keep a token of a variable, and an element's style, so that their limit bounds memory too. */
const [VARIABLE, KEPT_STYLE] = [4, 200];
/** Attributes that are kept parsed, and the characters in each. Drawing programs write the same few again and again. */
const [MAX_KEPT, MAX_KEPT_LENGTH] = [1000, 2000];
/** A browser's size for a picture that gives none. */
const DEFAULT_PAGE: ViewportSize = [300, 150];

const initialOf = (keep: (inherited: boolean) => boolean): object =>
  Object.fromEntries(
    [...PROPERTIES]
      .filter(([, { inherited }]) => keep(inherited))
      .map(([name, { initial }]) => [name, initial]),
  );
export const INITIAL_STYLE = {
  ...initialOf(() => true),
  variables: Object.create(null) as Variables,
} as Style;
export const INHERITED = Object.keys(initialOf((inherited) => inherited));

/** A group has no such attributes, so its children cannot inherit them. */
const GEOMETRY = /^([cr]?[xy]|r|d|width|height)$/;
export const SMIL = /^(animate(Transform|Motion|Color)?|set)$/;
const CLIPS: Declaration = {
  name: 'overflow',
  values: valuesIn('hidden', 0),
  important: false,
  origin: 'default',
};

/** The size that the outermost element asks for. Nothing, if it leaves that to the window. */
export function pageOf({ attributes, line }: Element): ViewportSize | undefined {
  const metrics = { fontSize: DEFAULT_FONT_SIZE, rootFontSize: DEFAULT_FONT_SIZE, page: [0, 0] } as const;
  const [width, height] = [attributes.width, attributes.height].map((written = '') =>
    Math.max(lengthOf(only(valuesIn(written, line)), metrics, true)?.(0) ?? 0, 0),
  );
  if (width && height) return [width, height];
  const box = viewBoxOf(attributes.viewBox);
  if (!box) return undefined;
  const scale = width ? width / box[2] : height ? height / box[3] : 1;
  return [width || box[2] * scale, height || box[3] * scale];
}

/** Browsers take a viewport's place and size, and the size of a `use`, from attributes alone. */
const ignoresCss = ({ name }: Element, property: string): boolean =>
  name === 'svg' || name === 'symbol'
    ? /^(x|y|width|height)$/.test(property)
    : name === 'use' && /^(width|height)$/.test(property);

/** Leaves out what `revert` and `revert-layer` go back past. The strongest is first in the result. */
function contenders(declarations: readonly Declaration[]): Declaration[] {
  const reverted = new Set<Declaration['origin'] | 'all'>();
  return declarations.toReversed().filter(({ values, origin }) => {
    if (reverted.has(origin) || (reverted.has('all') && origin !== 'default')) return false;
    const word = wordOf(only(values));
    if (word !== 'revert' && word !== 'revert-layer') return true;
    reverted.add(word === 'revert' ? 'all' : origin);
    return false;
  });
}

/** A document's style sheets, and its elements by id. */
export class Styles {
  readonly page: ViewportSize;
  /** Whether it has SMIL, or any element whose style has been asked for has CSS animation. */
  mayMove = false;
  protected readonly sheets: StyleSheets;
  private readonly ids = new Map<string, Element>();
  private readonly parsed = new Map<string, readonly Declaration[]>();
  protected readonly placed = new Map<Element, Style>();
  private rootFontSize = DEFAULT_FONT_SIZE;
  /** The work that styles have taken. */
  steps = 0;

  constructor(
    private readonly root: Element,
    protected readonly omissions: Omissions,
  ) {
    const sheets: Element[] = [];
    for (const element of descendants(root)) {
      const { name, attributes, line } = element;
      if (attributes.id !== undefined && !this.ids.has(attributes.id)) this.ids.set(attributes.id, element);
      if (name === 'style') sheets.push(element);
      else if (name === 'script') omissions.note('scripts', line);
      else if (SMIL.test(name)) this.mayMove = true;
      else if (/(^|:)link$/.test(name) && attributes.rel === 'stylesheet') omissions.note(OTHER_SHEETS, line);
    }
    this.page = pageOf(root) ?? DEFAULT_PAGE;
    this.sheets = new StyleSheets(sheets, this.page, omissions, this.spend);
  }

  readonly spend = (steps: number, line?: number): void =>
    checkLimit((this.steps += steps), MAX_STEPS, 'steps in applying its styles', line);

  /** The element that "#id" names. No other file is ever looked in. */
  target(address = ''): Element | undefined {
    this.spend(address.length / 16);
    const id = /^#(.+)/s.exec(address.trim())?.[1];
    if (id === undefined || this.ids.has(id)) return this.ids.get(id ?? '');
    try {
      return this.ids.get(decodeURIComponent(id));
    } catch {
      return undefined;
    }
  }

  /** The style that an element has where it is written. Clip paths, markers and gradients inherit from there, and not from their users. */
  inPlace(element: Element): Style {
    if (this.placed.has(element)) return this.placed.get(element)!;
    this.spend(KEPT_STYLE, element.line);
    const style = this.of(element, element.parent ? this.inPlace(element.parent) : INITIAL_STYLE);
    this.placed.set(element, style);
    return style;
  }

  of(element: Element, outer: Style): Style {
    const { line } = element;
    const spend = (steps: number): void => this.spend(steps, line);
    const { properties: declared, custom, animation } = this.declaredFor(element);
    this.mayMove ||= animation.length > 0 && this.sheets.keyframes.size > 0;
    const variables = variablesOf(custom, outer.variables, (steps) => spend(VARIABLE * steps));
    const from = outer as unknown as Record<string, unknown>;
    const style: Record<string, unknown> = { ...INITIAL_STYLE, variables };
    for (const name of INHERITED) style[name] = from[name];

    const compute = (name: string): void => {
      const { read, initial } = PROPERTIES.get(name)!;
      for (const { values: written, origin } of contenders(declared.get(name) ?? [])) {
        spend(sizeOf(written));
        // What a variable makes wrong is not replaced by a weaker declaration.
        const final = hasVariables(written);
        const values = final ? substituted(written, (variable) => variables[variable], spend) : written;
        if (!values?.length) {
          this.omissions.note('a style variable that has no value', line);
          return;
        }
        const word = wordOf(only(values));
        if (GLOBAL_KEYWORDS.test(word)) {
          if (word === 'inherit' || word === 'initial')
            style[name] = word === 'inherit' ? from[name] : initial;
          return;
        }
        const value = read(values, this.contextOf(origin, style['font-size'] as number, outer));
        if (value !== undefined) style[name] = value;
        else this.omissions.note(`a value of ${name} that cannot be read`, line);
        if (value !== undefined || final) return;
      }
    };
    // Every other length may depend on it.
    compute('font-size');
    if (element === this.root) this.rootFontSize = style['font-size'] as number;
    for (const name of declared.keys()) if (name !== 'font-size') compute(name);
    return style as unknown as Style;
  }

  protected contextOf(origin: Declaration['origin'], fontSize: number, outer: Style): StyleContext {
    const source = origin === 'attribute' || origin === 'style' ? origin : 'sheet';
    return { source, fontSize, rootFontSize: this.rootFontSize, page: this.page, outerColour: outer.color };
  }

  protected declaredFor(element: Element): Declared {
    const { name, attributes, line } = element;
    const all = element !== this.root && /^(svg|symbol|marker)$/.test(name) ? [CLIPS] : [];
    for (const [key, written = ''] of Object.entries(attributes))
      if (isAttribute(key) && !(name === 'g' && GEOMETRY.test(key)))
        all.push(...this.parse(key, written, line));
    const { style = '' } = attributes;
    // A whole style seldom comes again, but most of its declarations do.
    const pieces = style.length > MAX_KEPT_LENGTH || /["'([{\\*]/.test(style) ? [style] : style.split(';');
    const inline = pieces.flatMap((piece) => this.parse('style', piece, line));
    const [declared, custom] = [new Map<string, Declaration[]>(), new Map<string, Declaration>()];
    const animation: Declaration[] = [];
    for (const declaration of all.concat(this.sheets.cascade(element, inline))) {
      const { name: key, origin, values } = declaration;
      if (key.startsWith('--')) {
        if (!is(only(values), 'revert-layer')) custom.set(key, declaration);
      } else if (ANIMATION.test(key)) animation.push(declaration);
      else if (origin === 'attribute' || !ignoresCss(element, key)) {
        if (!declared.has(key)) declared.set(key, []);
        declared.get(key)!.push(declaration);
      }
    }
    return { properties: declared, custom, animation };
  }

  private parse(name: string, written: string, line: number): readonly Declaration[] {
    const attribute = (values: CssValues): Declaration[] =>
      values.length > 0 ? [{ name, values, important: false, origin: 'attribute' }] : [];
    if (VERBATIM.test(name)) return attribute([verbatim(written)]);
    const key = `${name} ${written}`;
    const found =
      this.parsed.get(key) ??
      (name === 'style' ? declarationsIn(written, line, this.spend) : attribute(valuesIn(written, line)));
    if (this.parsed.size >= MAX_KEPT) this.parsed.clear();
    if (key.length <= MAX_KEPT_LENGTH) this.parsed.set(key, found);
    else this.spend(key.length, line);
    return found;
  }
}
