// Selectors Level 4, for a still picture that nobody points at.
import type { AttributeSelector, CssNode, Nth, PseudoClassSelector } from 'css-tree';
import parse from 'css-tree/selector-parser';
import { ident } from 'css-tree/utils';
import { type Element, inheritedAttribute, SVG } from '../xml';
import { complete } from './values';

type Test = (element: Element) => boolean;

export interface Selector {
  readonly matches: Test;
  readonly specificity: number;
  /** A name, ".class" or "#id" that an element must have to match, or "". */
  readonly key?: string | undefined;
}

export interface SelectorScope {
  /** Addresses by prefix, from @namespace. The default one is at "". */
  readonly namespaces: ReadonlyMap<string, string>;
  /** What "&" stands for, in a nested rule. */
  readonly parent: Selector | undefined;
  /** Counts steps of matching, and throws when there have been too many. */
  readonly spend: (steps: number) => void;
}

const [ID, CLASS, TYPE] = [1e8, 1e4, 1];
/** The steps that an answer costs to remember, so that their limit bounds memory too. */
const REMEMBERING = 10;

const STATES =
  `hover active focus focus-visible focus-within visited target checked indeterminate default disabled enabled required optional
  valid invalid user-valid user-invalid in-range out-of-range read-only read-write placeholder-shown autofill fullscreen modal open popover-open
  host host-context state before after first-line first-letter`.split(/\s+/);
const PSEUDO_ELEMENTS =
  /^(before|after|first-line|first-letter|selection|marker|placeholder|backdrop|part|slotted|cue|highlight|target-text|-webkit-.*)$/;

const childrenOf = (node: CssNode | undefined): CssNode[] =>
  node && 'children' in node && node.children ? node.children.toArray() : [];

const sibling = (step: number) => (element: Element) => element.parent?.children[element.index + step];
const [parentOf, previousOf, nextOf] = [(element: Element) => element.parent, sibling(-1), sibling(1)];

export const anyOf = (selectors: readonly Selector[]): Selector => ({
  matches: (element) => selectors.some(({ matches }) => matches(element)),
  specificity: selectors.reduce((most, { specificity }) => Math.max(most, specificity), 0),
});

/** Whether an element that some steps lead to passes. Answers are kept, or a row of siblings would take quadratic time. */
function reaches(step: typeof parentOf, test: Test, { spend }: SelectorScope): Test {
  const known = new Map<Element, boolean>();
  return (element) => {
    const passed = [];
    let found: boolean | undefined;
    for (let at = step(element); at && found === undefined; at = step(at)) {
      found = known.get(at);
      if (found !== undefined) break;
      spend(REMEMBERING);
      passed.push(at);
      if (test(at)) found = true;
    }
    for (const each of passed) known.set(each, found ?? false);
    return found ?? false;
  };
}

/** Whether an element has one that passes on the other side of a combinator: its left, or its right if `forward`. */
function related(combinator: string, test: Test, forward: boolean, scope: SelectorScope): Test {
  const step = '+~'.includes(combinator) ? (forward ? nextOf : previousOf) : parentOf;
  if (forward && step === parentOf) {
    const known = new Map<Element, boolean>();
    const below: Test = (element) => {
      if (element.children.length > 0 && !known.has(element)) {
        scope.spend(REMEMBERING);
        known.set(
          element,
          element.children.some((child) => test(child) || (combinator === ' ' && below(child))),
        );
      }
      return known.get(element) ?? false;
    };
    return below;
  }
  if (' ~'.includes(combinator)) return reaches(step, test, scope);
  return (element) => {
    const other = step(element);
    return other !== undefined && test(other);
  };
}

/** "prefix|name". The test is of an address, and is missing if the prefix was not declared. */
function qualified(
  written: string,
  otherwise: string | undefined,
  { namespaces }: SelectorScope,
): [name: string, isIn?: (address: string) => boolean] {
  const [, prefix, name = written] = /^([^\\|]*)\|(.*)/.exec(written) ?? [];
  const wanted = prefix === undefined ? otherwise : prefix && namespaces.get(prefix);
  if (prefix && prefix !== '*' && wanted === undefined) return [name];
  return [ident.decode(name), (address) => wanted === undefined || address === wanted];
}

const COMPARISONS: Readonly<Record<string, (actual: string, wanted: string) => boolean>> = {
  '=': (actual, wanted) => actual === wanted,
  '~=': (actual, wanted) => wanted !== '' && actual.split(/\s+/).includes(wanted),
  '|=': (actual, wanted) => `${actual}-`.startsWith(`${wanted}-`),
  '^=': (actual, wanted) => wanted !== '' && actual.startsWith(wanted),
  '$=': (actual, wanted) => wanted !== '' && actual.endsWith(wanted),
  '*=': (actual, wanted) => wanted !== '' && actual.includes(wanted),
};

function attributeTest(
  { name: written, matcher, value, flags }: AttributeSelector,
  scope: SelectorScope,
): Test | undefined {
  const [name, isIn] = qualified(written.name, '', scope);
  if (!isIn || !/^[is]?$/i.test(flags ?? '')) return undefined;
  const folded = (text: string): string => (flags?.toLowerCase() === 'i' ? text.toLowerCase() : text);
  const wanted = folded(value?.type === 'String' ? value.value : ident.decode(value?.name ?? ''));
  const passes = (actual: string | undefined): boolean => {
    if (actual === undefined || !matcher) return actual !== undefined;
    scope.spend(actual.length / 16);
    return COMPARISONS[matcher]!(folded(actual), wanted);
  };
  if (!written.name.includes('|')) return ({ attributes }) => passes(attributes[name]);
  return (element) =>
    Object.entries(element.attributes).some(([key, actual]) => {
      scope.spend(1);
      const [local, prefix] = key.split(':').reverse();
      return (
        local === name &&
        isIn(prefix ? inheritedAttribute(element, [`xmlns:${prefix}`], scope.spend) : '') &&
        passes(actual)
      );
    });
}

/** Tests an element's place, from 1, among the siblings of its group. One in no group has no place. */
function placeTest(
  groupOf: (element: Element) => string | undefined,
  test: (fromStart: number, fromEnd: number) => boolean,
  { spend }: SelectorScope,
): Test {
  const known = new Map<Element, Uint8Array>();
  return (element) => {
    const siblings = element.parent?.children ?? [element];
    if (!known.has(siblings[0]!)) {
      spend(REMEMBERING + siblings.length);
      const [groups, counts] = [siblings.map(groupOf), new Map<string | undefined, number>()];
      const places = groups.map((group) => counts.set(group, (counts.get(group) ?? 0) + 1).get(group)!);
      const passes = (place: number, i: number): number =>
        Number(groups[i] !== undefined && test(place, counts.get(groups[i])! + 1 - place));
      known.set(siblings[0]!, Uint8Array.from(places, passes));
    }
    return known.get(siblings[0]!)![element.index] === 1;
  };
}

function nthSelector(name: string, { nth, selector }: Nth, scope: SelectorScope): Selector | undefined {
  const [step, first] =
    nth.type === 'Identifier' ? [2, Number(/odd/i.test(nth.name))] : [Number(nth.a), Number(nth.b)];
  const among = selector ? listOf(selector, scope) : { matches: () => true, specificity: 0 };
  if (!among || (selector && name.endsWith('type'))) return undefined;
  const groupOf = (element: Element): string | undefined =>
    name.endsWith('type') ? element.name : among.matches(element) ? '' : undefined;
  const test = (fromStart: number, fromEnd: number): boolean => {
    const beyond = (name.includes('last') ? fromEnd : fromStart) - first;
    return beyond === 0 || (beyond * step > 0 && beyond % step === 0);
  };
  return { matches: placeTest(groupOf, test, scope), specificity: CLASS + among.specificity };
}

/** The pseudo-classes that hold no selector. */
function pseudoClassTest(
  name: string,
  argument: CssNode | undefined,
  scope: SelectorScope,
): Test | undefined {
  if (STATES.includes(name)) return () => false;
  if (argument?.type === 'Identifier' && name === 'lang')
    return (element) =>
      COMPARISONS['|=']!(
        inheritedAttribute(element, ['xml:lang', 'lang'], scope.spend).toLowerCase(),
        argument.name.toLowerCase(),
      );
  if (argument?.type === 'Identifier' && name === 'dir') return () => argument.name === 'ltr';
  if (argument) return undefined;
  if (name === 'root' || name === 'scope') return ({ parent, original }) => !parent && !original;
  if (name === 'empty') return ({ empty }) => empty;
  if (name === 'defined') return () => true;
  if (name === 'link' || name === 'any-link')
    return (element) => element.name === 'a' && element.href !== undefined;
  const [, end, kind] = /^(first|last|only)-(child|of-type)$/.exec(name) ?? [];
  if (!end) return undefined;
  const test = (fromStart: number, fromEnd: number): boolean =>
    (end === 'last' || fromStart === 1) && (end === 'first' || fromEnd === 1);
  return placeTest((element) => (kind === 'child' ? '' : element.name), test, scope);
}

function pseudoClass(node: PseudoClassSelector, scope: SelectorScope): Selector | undefined {
  const [name, [argument]] = [node.name.toLowerCase(), childrenOf(node)];
  if (argument?.type === 'Nth') return nthSelector(name, argument, scope);
  if (node.children && (name === 'is' || name === 'where')) {
    const list = anyOf(childrenOf(argument).flatMap((each) => complex(childrenOf(each), scope) ?? []));
    return name === 'is' ? list : { ...list, specificity: 0 };
  }
  if (argument && name === 'has') return listOf(argument, scope, true);
  if (argument && name === 'not') {
    const list = listOf(argument, scope);
    return list && { ...list, matches: (element) => !list.matches(element) };
  }
  const matches = pseudoClassTest(name, argument, scope);
  return matches && { matches, specificity: CLASS };
}

function simple(node: CssNode, scope: SelectorScope): Selector | undefined {
  switch (node.type) {
    case 'IdSelector': {
      const id = ident.decode(node.name);
      if (/^-?\d/.test(node.name)) return undefined;
      return { matches: ({ attributes }) => attributes.id === id, specificity: ID, key: `#${id}` };
    }
    case 'ClassSelector': {
      const name = ident.decode(node.name);
      return { matches: ({ classes }) => classes.has(name), specificity: CLASS, key: `.${name}` };
    }
    case 'TypeSelector': {
      const [name, isIn] = qualified(node.name, scope.namespaces.get(''), scope);
      const matches: Test = (element) => (name === '*' || element.name === name) && isIn!(SVG);
      return isIn && (name === '*' ? { matches, specificity: 0 } : { matches, specificity: TYPE, key: name });
    }
    case 'AttributeSelector': {
      const matches = attributeTest(node, scope);
      return matches && { matches, specificity: CLASS };
    }
    case 'PseudoClassSelector':
      return pseudoClass(node, scope);
    case 'PseudoElementSelector':
      return PSEUDO_ELEMENTS.test(node.name.toLowerCase()) ? anyOf([]) : undefined;
    case 'NestingSelector':
      return scope.parent ?? { matches: pseudoClassTest('root', undefined, scope)!, specificity: 0 };
    default:
      return undefined;
  }
}

/** Compounds with combinators between them. One that is `relative`, as in :has(), is matched from its left. */
function complex(nodes: readonly CssNode[], scope: SelectorScope, relative = false): Selector | undefined {
  const compounds = [{ combinator: ' ', parts: [] as Selector[] }];
  for (const node of nodes) {
    if (node.type === 'Combinator') {
      if (relative && node === nodes[0]) compounds.pop();
      compounds.push({ combinator: node.name, parts: [] });
    } else {
      const part = simple(node, scope);
      if (!part) return undefined;
      compounds.at(-1)!.parts.push(part);
    }
  }
  if (compounds.some(({ combinator, parts }) => parts.length === 0 || !' >+~'.includes(combinator)))
    return undefined;
  const keys = relative ? [] : compounds.at(-1)!.parts.map(({ key }) => key);
  if (relative) compounds.reverse();
  let matches: Test = () => true;
  compounds.forEach(({ combinator, parts }, i) => {
    const rest = relative || i === 0 ? matches : related(combinator, matches, false, scope);
    const compound: Test = (element) => {
      scope.spend(parts.length);
      return parts.every((part) => part.matches(element)) && rest(element);
    };
    matches = relative ? related(combinator, compound, true, scope) : compound;
  });
  const specificity = compounds
    .flatMap(({ parts }) => parts)
    .reduce((sum, part) => sum + part.specificity, 0);
  return { matches, specificity, key: keys.findLast(Boolean) };
}

function listOf(list: CssNode, scope: SelectorScope, relative = false): Selector | undefined {
  const selectors = complete(childrenOf(list).map((each) => complex(childrenOf(each), scope, relative)));
  return selectors && anyOf(selectors);
}

/** Nothing, for one that is wrong or unknown. */
export function selectorOf(written: string, scope: SelectorScope): Selector | undefined {
  let tree;
  try {
    tree = parse(written, { context: 'selector' });
  } catch {
    return undefined;
  }
  return complex(childrenOf(tree), scope);
}
