// Style sheets: their rules, nested or under conditions and in layers, and the order in which they apply.
import { checkLimit } from '../../reader';
import type { ViewportSize } from '../matrix';
import { type Omissions, OTHER_SHEETS, WAITING } from '../omissions';
import { type Element, lineCounter } from '../xml';
import { matchesMedia, truthOf } from './conditions';
import { isSupported, longhandsOf } from './properties';
import { anyOf, type Selector, selectorOf, type SelectorScope } from './selectors';
import {
  addressOf,
  contains,
  type CssValue,
  type CssValues,
  is,
  isCall,
  MAX_BRACKETS,
  MAX_TOKENS,
  sizeOf,
  sourceOf,
  split,
  valuesIn,
  wordOf,
} from './values';

/** A cascade layer. Its own rules outrank those of the layers in it. */
interface Layer {
  readonly inner: Map<string | symbol, Layer>;
  readonly depth: number;
  rank: number;
}

export interface Declaration {
  readonly name: string;
  readonly values: CssValues;
  readonly important: boolean;
  /** What `revert-layer` passes over. */
  readonly origin: Layer | 'default' | 'attribute' | 'style';
}

interface Rule {
  readonly selector: Selector;
  readonly layer: Layer;
  readonly order: number;
  readonly declarations: readonly Declaration[];
}

/** Where in a sheet some rules are. */
interface Place {
  readonly css: string;
  readonly lineOf: (value: CssValue) => number;
  readonly namespaces: Map<string, string>;
  readonly layer: Layer;
  /** Those of the rule that they are in, which are parsed only if they are needed. */
  readonly selectors?: () => readonly Selector[];
  /** Characters in those, and in those of the rules further out. */
  readonly length: number;
}

/** Characters in one selector, with those that it is nested in. Matching recurses about as deep. */
const MAX_SELECTOR = 2000;
/** The steps that it costs to keep a declaration or a character of a selector, so that their limit bounds memory too. */
const KEEPING = 40;

/** States that only a person at a browser brings about. */
const INTERACTION = /:(hover|active|focus|target|checked)/;

const isDeclaration = ([name, colon]: CssValues): boolean => name?.kind === 'word' && is(colon, ':');

/** The declarations and rules in a block. A rule has its own block last. A semicolon ends only an at-rule, unless `inRule`. */
export function* statementsIn(values: CssValues, inRule: boolean): Generator<CssValues> {
  let start = 0;
  for (const [i, value] of values.entries()) {
    const first = values[start]!;
    const isVariable = inRule && first.kind === 'word' && first.text.startsWith('--');
    const ends = value.kind === '{' ? !isVariable : is(value, ';') && (inRule || first.kind === 'at');
    if (!ends) continue;
    yield values.slice(start, value.kind === '{' ? i + 1 : i);
    start = i + 1;
  }
  yield values.slice(start);
}

/** None, for a property that has no bearing on a drawing's lines. */
export function declarationsOf(
  statement: CssValues,
  origin: Declaration['origin'],
  spend: (steps: number) => void,
): Declaration[] {
  if (!isDeclaration(statement)) return [];
  const important = is(statement.at(-2), '!') && is(statement.at(-1), 'important');
  const values = statement.slice(2, important ? -2 : undefined);
  const longhands = longhandsOf(statement[0]!.text, values);
  // The limit on tokens bounds the declarations that are written, but not those that a shorthand adds.
  spend(KEEPING * Math.max(longhands.length - 1, 0));
  return longhands.map((longhand) => ({ ...longhand, important, origin }));
}

/** Those of a `style` attribute. */
export const declarationsIn = (css: string, line: number, spend: (steps: number) => void): Declaration[] =>
  split(valuesIn(css, line), ';').flatMap((statement) => declarationsOf(statement, 'style', spend));

function layerIn(outer: Layer, names: readonly (string | symbol)[], line: number): Layer {
  return names.reduce((layer: Layer, name) => {
    checkLimit(layer.depth, MAX_BRACKETS, 'style layers inside each other', line);
    if (!layer.inner.has(name)) layer.inner.set(name, { inner: new Map(), depth: layer.depth + 1, rank: 0 });
    return layer.inner.get(name)!;
  }, outer);
}

/** Gives the next rank that is free. */
function rankLayers(layer: Layer, first: number): number {
  layer.rank = [...layer.inner.values()].reduce((next, inner) => rankLayers(inner, next), first);
  return layer.rank + 1;
}

export class StyleSheets {
  /** The block of each `@keyframes` rule, by its name in lower case. */
  readonly keyframes = new Map<string, CssValues>();
  /** By their selectors' keys. */
  private readonly rules = new Map<string, Rule[]>();
  private readonly matched = new Map<Element, readonly Rule[]>();
  private readonly count = { tokens: 0, blocks: 0 };

  constructor(
    elements: readonly Element[],
    private readonly page: ViewportSize,
    private readonly omissions: Omissions,
    private readonly spend: (steps: number, line?: number) => void,
  ) {
    const layer: Layer = { inner: new Map(), depth: 0, rank: 0 };
    for (const { attributes, text: css, line } of elements) {
      const { type = '', media = '' } = attributes;
      if (!/^(text\/css)?$/i.test(type.trim()) || !matchesMedia(valuesIn(media, line), page)) continue;
      const [values, lineAt] = [valuesIn(css, line), lineCounter(css)];
      checkLimit(
        (this.count.tokens += sizeOf(values)),
        MAX_TOKENS,
        'words and signs in its style sheets',
        line,
      );
      const lineOf = ({ start }: CssValue): number => line + lineAt(start) - 1;
      this.read(values, { css, lineOf, namespaces: new Map(), layer, length: 0 });
    }
    rankLayers(layer, 0);
  }

  /** The declarations that apply to an element, with those of its `style` attribute, from the weakest to the strongest. */
  cascade(element: Element, inline: readonly Declaration[]): Declaration[] {
    const rules = this.rulesFor(element);
    for (const { declarations } of rules) this.spend(declarations.length, element.line);
    const ranked = (order: readonly Rule[], important: boolean): Declaration[] =>
      [...order.flatMap(({ declarations }) => declarations), ...inline].filter(
        (each) => each.important === important,
      );
    // Among important declarations, the earlier layer wins.
    const reversed = rules.toSorted((first, second) => second.layer.rank - first.layer.rank);
    return [...ranked(rules, false), ...ranked(reversed, true)];
  }

  private rulesFor(element: Element): readonly Rule[] {
    if (this.rules.size === 0) return [];
    if (!this.matched.has(element)) {
      const { name, attributes, classes } = element;
      const rules = ['', name, `#${attributes.id ?? ''}`, ...Array.from(classes, (each) => `.${each}`)]
        .flatMap((key) => this.rules.get(key) ?? [])
        .filter(({ selector }) => selector.matches(element))
        .sort(
          (first, second) =>
            first.layer.rank - second.layer.rank ||
            first.selector.specificity - second.selector.specificity ||
            first.order - second.order,
        );
      this.matched.set(element, rules);
    }
    return this.matched.get(element)!;
  }

  private read(values: CssValues, place: Place): void {
    let run: Declaration[] = [];
    for (const statement of statementsIn(values, place.selectors !== undefined)) {
      const [first, last] = [statement[0], statement.at(-1)];
      if (!first || !last) continue;
      const block = last.kind === '{' && !first.text.startsWith('--') ? last.inside : undefined;
      if (first.kind !== 'at' && !block) {
        run.push(...declarationsOf(statement, place.layer, this.spend));
        continue;
      }
      this.add(run, place);
      run = [];
      const [head, line] = [block ? statement.slice(0, -1) : statement, place.lineOf(first)];
      if (first.kind === 'at') this.readAtRule(first.text, head.slice(1), block, place, line);
      else if (block) this.readRule(head, block, place, line);
    }
    this.add(run, place);
  }

  private add(declarations: readonly Declaration[], { selectors, layer }: Place): void {
    const order = this.count.blocks++;
    for (const selector of declarations.length > 0 ? (selectors?.() ?? []) : []) {
      this.spend(KEEPING);
      const key = selector.key ?? '';
      if (!this.rules.has(key)) this.rules.set(key, []);
      this.rules.get(key)!.push({ selector, layer, order, declarations });
    }
  }

  private readRule(head: CssValues, block: CssValues, place: Place, line: number): void {
    const written = split(head).map((values) => {
      const hasParent = !/^[>+~]$/.test(values[0]?.text ?? '') && contains(values, (value) => is(value, '&'));
      return `${place.selectors && !hasParent ? '& ' : ''}${sourceOf(values, place.css)}`;
    });
    const length = place.length + written.reduce((most, text) => Math.max(most, text.length), 0);
    if (
      INTERACTION.test(written.join()) &&
      block.some((value) => /^animation(-name|-play-state)?$/.test(wordOf(value)))
    )
      this.omissions.note(WAITING, line);
    let parsed: Selector[] | undefined;
    const selectors = (): Selector[] => {
      if (parsed) return parsed;
      const outer = place.selectors?.();
      const scope = this.scopeOf(place, line, outer && anyOf(outer));
      parsed = [];
      for (const text of written) {
        const selector = length > MAX_SELECTOR ? undefined : this.selector(text, scope, line);
        if (!selector) {
          // A browser too drops the whole rule.
          this.omissions.note('a style rule whose selector cannot be read', line);
          return (parsed = []);
        }
        parsed.push(selector);
      }
      return parsed;
    };
    this.read(block, { ...place, selectors, length });
  }

  private scopeOf({ namespaces }: Place, line: number, parent?: Selector): SelectorScope {
    return { namespaces, parent, spend: (steps) => this.spend(steps, line) };
  }

  private selector(text: string, scope: SelectorScope, line: number): Selector | undefined {
    this.spend(KEEPING * (text.length + 2), line);
    return text.length > MAX_SELECTOR ? undefined : selectorOf(text, scope);
  }

  private readAtRule(
    name: string,
    head: CssValues,
    block: CssValues | undefined,
    place: Place,
    line: number,
  ): void {
    switch (name) {
      case 'media':
        if (block && matchesMedia(head, this.page)) this.read(block, place);
        break;
      case 'supports':
        if (block && truthOf(head, (test) => this.supports(test, place, line))) this.read(block, place);
        break;
      case 'layer': {
        const layers = split(head).map((path) =>
          layerIn(place.layer, path.length > 0 ? sourceOf(path, place.css).split('.') : [Symbol()], line),
        );
        if (block && layers.length === 1) this.read(block, { ...place, layer: layers[0]! });
        break;
      }
      case 'namespace':
        place.namespaces.set(
          sourceOf(head.slice(0, -1), place.css),
          addressOf(head.at(-1)) ?? head.at(-1)?.text ?? '',
        );
        break;
      case 'keyframes':
      case '-webkit-keyframes': {
        const key = head[0]?.text.toLowerCase() ?? '';
        if (block && (name === 'keyframes' || !this.keyframes.has(key))) this.keyframes.set(key, block);
        break;
      }
      case 'import':
        this.omissions.note(OTHER_SHEETS, line);
        break;
      case 'container':
      case 'scope':
      case 'property':
      case 'function':
        this.omissions.note(`@${name} rules`, line);
        break;
    }
  }

  private supports(test: CssValue, place: Place, line: number): boolean {
    const { kind, inside } = test;
    if (isCall(test, 'selector'))
      return this.selector(sourceOf(inside, place.css), this.scopeOf(place, line), line) !== undefined;
    if (kind !== '(' || !isDeclaration(inside)) return false;
    const known = isSupported(inside[0]!.text, inside.slice(2), this.page);
    if (known === undefined) this.omissions.note('the test in an @supports rule', line);
    return known ?? true;
  }
}
