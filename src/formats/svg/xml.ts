import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { checkLimit, quoted } from '../reader';
import { FormatError } from '../text';
import { type Omissions, OTHER_SHEETS } from './omissions';

/** An element, without SVG's prefix. Those of other namespaces keep theirs, and so match nothing. */
export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly classes: ReadonlySet<string>;
  /** Its `href`, or else XLink's. */
  readonly href: string | undefined;
  readonly children: readonly Element[];
  readonly parent: Element | undefined;
  /** Its place among its parent's children. */
  readonly index: number;
  /** What it is a copy of, if `use` made it. */
  readonly original?: Element;
  readonly line: number;
  /** The text in it, if it is a style sheet or live text. */
  readonly text: string;
  /** Whether it holds neither elements nor text. */
  readonly empty: boolean;
}

export const MAX_NESTING = 256;
/** Elements in the file, drawn or not. They are counted before it is parsed, which takes some hundred bytes for each. */
export const MAX_TAGS = 1_000_000;
/** Characters that entities may add. Illustrator's add a few for each element. */
const MAX_EXPANSION = 16_000_000;
const MAX_ENTITY_NESTING = 8;
export const SVG = 'http://www.w3.org/2000/svg';
const NO_CLASSES: ReadonlySet<string> = new Set();

/** Gives the line of each offset, when they are asked for in order. */
export function lineCounter(text: string): (offset: number) => number {
  let [line, next] = [1, text.indexOf('\n')];
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf('\n', next + 1)) line++;
    return line;
  };
}

/** Puts in the entities that the DOCTYPE spells out, as Illustrator's does. One that names a file is never read. */
function withEntities(text: string): string {
  const opening = text.indexOf('<!DOCTYPE');
  const subset = opening < 0 ? null : /^<!DOCTYPE[^>[]*\[[^]*?\]\s*>/.exec(text.slice(opening));
  if (!subset) return text;
  const declared = subset[0].matchAll(/<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)')/g);
  const entities = new Map(
    Array.from(declared, ([, name, double, single]) => [name!, (double ?? single!).replaceAll('\n', ' ')]),
  );
  const lineAt = lineCounter(text);
  const after = opening + subset[0].length;
  let added = 0;
  const expanded = (piece: string, depth: number, line?: number): string =>
    piece.replace(/&([\w.:-]+);/g, (written, name: string, at: number) => {
      const value = entities.get(name);
      if (value === undefined) return written;
      const place = line ?? lineAt(after + at);
      checkLimit(depth, MAX_ENTITY_NESTING, 'entities inside each other', place);
      checkLimit((added += value.length + written.length), MAX_EXPANSION, 'characters from entities', place);
      return expanded(value, depth + 1, place);
    });
  return text.slice(0, opening) + subset[0].replace(/[^\n]+/g, '') + expanded(text.slice(after), 1);
}

function rootOf(text: string): XmlElement {
  for (let tags = 0, opening = /<[^/]/g; opening.test(text);) checkLimit(++tags, MAX_TAGS, 'elements');
  try {
    return parseXml(text, { includeOffsets: true, ignoreUndefinedEntities: true }).root!;
  } catch (error) {
    // The parser recurses, so only nesting far past the limit fills its stack.
    if (!(error instanceof XmlError))
      throw new FormatError(`This has more than ${MAX_NESTING} levels of nesting, which is the limit.`);
    const cause = error.message.replace(/ \(line \d+[^]*/, '').slice(0, 120);
    throw new FormatError(`This is not well-formed SVG: ${cause}.`, error.line);
  }
}

export function parseSvg(written: string, omissions: Omissions): Element {
  // The declaration names an encoding that is by now undone, and is often not the very first thing, as it must be.
  const text = withEntities(
    written.replace(/^\s*<\?xml\s[^>]*>/, (declaration) => declaration.replace(/[^\n]+/g, '')),
  );
  const root = rootOf(text);
  const prefix = Object.keys(root.attributes)
    .find((key) => key.startsWith('xmlns:') && root.attributes[key] === SVG)
    ?.slice(6);
  const lineAt = lineCounter(text);
  const linked = text.slice(0, root.start).indexOf('<?xml-stylesheet');
  if (linked >= 0) omissions.note(OTHER_SHEETS, lineAt(linked));
  const convert = (node: XmlElement, parent: Element | undefined, depth: number): Element => {
    const line = lineAt(node.start);
    checkLimit(depth, MAX_NESTING, 'levels of nesting', line);
    const { attributes } = node;
    const link = Object.keys(attributes).find((key) => key.endsWith(':href'));
    const name =
      prefix && node.name.startsWith(`${prefix}:`) ? node.name.slice(prefix.length + 1) : node.name;
    const children: Element[] = [];
    const element = {
      name,
      attributes,
      classes: attributes.class ? new Set(attributes.class.split(/\s+/)) : NO_CLASSES,
      href: attributes.href ?? (link && attributes[link]),
      children,
      parent,
      index: parent?.children.length ?? 0,
      empty: node.children.length === 0,
      line,
      text: /^(style|text|flowRoot)$/.test(name) ? node.text : '',
    };
    for (const child of node.children)
      if (child instanceof XmlElement) children.push(convert(child, element, depth + 1));
    return element;
  };
  const svg = convert(root, undefined, 1);
  if (svg.name !== 'svg')
    throw new FormatError(`This is not SVG: its outermost element is ${quoted(svg.name)}.`, svg.line);
  return svg;
}

export function* descendants(root: Element): Generator<Element> {
  for (const waiting = [root]; waiting.length > 0;) {
    const element = waiting.pop()!;
    yield element;
    for (let i = element.children.length - 1; i >= 0; i--) waiting.push(element.children[i]!);
  }
}

/** The nearest of some attributes, on an element or its ancestors, or "". */
export function inheritedAttribute(
  element: Element,
  names: readonly string[],
  spend: (steps: number) => void,
): string {
  for (let at: Element | undefined = element.original ?? element; at; at = at.parent) {
    const { attributes } = at;
    const found = names.map((name) => attributes[name]).find((value) => value !== undefined);
    spend(1 + (found?.length ?? 0) / 16);
    if (found !== undefined) return found;
  }
  return '';
}

/** An element and all in it, as a tree of their own. `onElement` may throw, to stop one that is too large. */
export function copyOf(original: Element, onElement: () => void, parent?: Element): Element {
  onElement();
  const children: Element[] = [];
  const copy = { ...original, original, parent, children, index: parent ? original.index : 0 };
  for (const child of original.children) children.push(copyOf(child, onElement, copy));
  return copy;
}
