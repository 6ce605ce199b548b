import { applyEdits, type Edit } from '../../../document/edit';
import { BUILTINS } from '../../../library';
import { clean } from '../../../syntax/clean';
import { type Diagnostic, locate, placeOf, type Span, spanOf } from '../../../syntax/diagnostic';
import { outlineOf } from '../../../syntax/outline';
import { tokenize } from '../../../syntax/tokens';
import type { Expression, Lambda, Name } from '../../../syntax/tree';
import { hasDrawing } from '../../controls/add-drawing';
import { analyse, type Analysis, contains } from '../analysis';
import { alone, type Sources } from '../sources';

/** The name at `offset`, if it can be renamed. */
export function renameTarget(text: string, offset: number, sources = alone(text)): Span | Refusal {
  const found = find(sources, analyse(sources), offset);
  return 'refusal' in found ? found : { start: found.token.start, end: found.token.end };
}

/** Edits, in any of the files, that rename what is at `offset` and leave the patch meaning what it did. */
export function rename(text: string, offset: number, typed: string, sources = alone(text)): Edit[] | Refusal {
  const before = analyse(sources);
  const found = find(sources, before, offset);
  if ('refusal' in found) return found;
  const { binder, links } = found;

  const written = typed.trim();
  const [word] = tokenize(clean(written).text);
  if (word?.kind === 'keyword') return { refusal: `"${written}" is a word of the language.` };
  if (word?.kind !== 'name' || word.text !== written)
    return { refusal: `"${written}" is not a name. Use letters, digits and _, starting with a letter.` };
  const name = outlineOf(written).tokens[0]!.text;
  if (name === binder.name) return [];

  const refusal =
    hidden(sources, before, name) ??
    collision(before, binder, name) ??
    special(sources, before, binder, name);
  if (refusal) return { refusal };

  const renamed = [...links].filter(([, target]) => target === binder);
  const edits = renamed.map(([node]) => ({ ...spanOf(node), text: written }));
  const texts = new Map(
    [...sources.texts].map(([file, each]) => [
      file,
      applyEdits(
        each,
        edits.filter((edit) => edit.file === file),
      ),
    ]),
  );
  const [was, is] = [shapeOf(links), shapeOf(linksOf(analyse({ ...sources, texts })))];
  const captured = [...links.keys()].find((_, i) => was[i] !== is[i]);
  if (!captured) return edits;
  const { file, line } = located(sources, captured);
  return {
    refusal: `That would change what "${captured.name}" means on line ${line}${file ? ` of ${file}` : ''}.`,
  };
}

/** Every name in the patch, and the name that brings it in. A built-in or an unknown name has none. */
type Links = ReadonlyMap<Name, Name | undefined>;

function linksOf(analysis: Analysis): Links {
  const links = new Map<Name, Name | undefined>();
  for (const { name } of analysis.definitions.values()) links.set(name, name);
  const lambdas = analysis.nodes.filter((node) => node.kind === 'function');
  const parameters = new Map(
    lambdas.map((node) => [node, new Map(node.parameters.map((each) => [each.name, each]))]),
  );
  for (const node of analysis.nodes) {
    if (node.kind === 'name') links.set(node, analysis.bindings.get(node));
    if (node.kind === 'function') for (const parameter of node.parameters) links.set(parameter, parameter);
    if (node.kind !== 'call') continue;
    const callee = functionOf(analysis, node.callee);
    for (const { label } of node.args)
      if (label)
        links.set(label, typeof callee === 'object' ? parameters.get(callee)!.get(label.name) : undefined);
  }
  return links;
}

/** The links with the spelling taken out, to compare a patch with its renamed self. */
function shapeOf(links: Links): (number | undefined)[] {
  const order = new Map<Name | undefined, number>([...links.keys()].map((name, i) => [name, i]));
  return [...links.values()].map((binder) => order.get(binder));
}

/** Where each expression of an analysis leads. Many calls may share one long chain of names. */
const leads = new WeakMap<Analysis, Map<Expression, Lambda | 'built-in' | undefined>>();

/** The function that an expression stands for, where the text alone can tell. */
function functionOf(analysis: Analysis, callee: Expression): Lambda | 'built-in' | undefined {
  const { bindings, definitions } = analysis;
  const followed = leads.get(analysis) ?? leads.set(analysis, new Map()).get(analysis)!;
  const chain = new Set([callee]);
  let found: Lambda | 'built-in' | undefined;
  for (const node of chain) {
    if (followed.has(node)) found = followed.get(node);
    else if (node.kind === 'function') found = node;
    else if (node.kind === 'group') chain.add(node.inner);
    else if (node.kind === 'name' && !bindings.get(node)) found = 'built-in';
    else if (node.kind === 'name') chain.add(definitions.get(bindings.get(node))?.value ?? node);
  }
  for (const node of chain) followed.set(node, found);
  return found;
}

function find(
  sources: Sources,
  analysis: Analysis,
  offset: number,
): { token: Span; binder: Name; links: Links } | Refusal {
  const token = outlineOf(sources.texts.get(sources.file)!).tokenAt(offset);
  if (token?.kind !== 'name') return { refusal: 'Put the cursor on a name to rename it.' };
  const links = linksOf(analysis);
  const binder = [...links].find(([{ start, file }]) => start === token.start && file === sources.file)?.[1];
  const foreign = BUILTINS.has(token.text) ? 'is built in' : 'is not defined by this patch';
  const refusal = hidden(sources, analysis, token.text) ?? (binder && untraceable(sources, analysis, binder));
  if (refusal) return { refusal };
  return binder
    ? { token, binder, links }
    : { refusal: `"${token.text}" ${foreign}, so it cannot be renamed.` };
}

/** A statement that does not parse may use the name in ways that cannot be seen. */
function hidden(sources: Sources, analysis: Analysis, name: string): string | undefined {
  for (const [file, text] of sources.texts) {
    const statements = analysis.statements.filter((statement) => statement.file === file);
    let next = 0;
    const token = outlineOf(text).tokens.find((each) => {
      while (statements[next] && statements[next]!.end <= each.start) next++;
      return each.text === name && !(statements[next] && contains(statements[next]!, { ...each, file }));
    });
    if (token)
      return `${placeOf(located(sources, { ...token, file }))} uses "${name}" but has a mistake. Mend it first.`;
  }
  return undefined;
}

/** A function that is passed around may be called with its parameter's name from anywhere. */
function untraceable(sources: Sources, analysis: Analysis, binder: Name): string | undefined {
  if (analysis.definitions.has(binder)) return undefined;
  const call = analysis.nodes.find(
    (node) =>
      node.kind === 'call' &&
      node.args.some(({ label }) => label?.name === binder.name) &&
      !functionOf(analysis, node.callee),
  );
  return (
    call && `${placeOf(located(sources, call))} gives "${binder.name}:" to a function that may be this one.`
  );
}

function collision({ definitions, nodes }: Analysis, binder: Name, name: string): string | undefined {
  const owner = nodes.find((node) => node.kind === 'function' && node.parameters.includes(binder));
  if (owner?.kind === 'function') {
    const taken = owner.parameters.some((parameter) => parameter.name === name);
    return taken ? `This function already has a parameter "${name}".` : undefined;
  }
  const taken = [...definitions.values()].some(
    (definition) => definition.name.name === name && definition.file === binder.file,
  );
  return taken ? `"${name}" is already defined.` : undefined;
}

/** The language reads four definitions by their names. */
function special(sources: Sources, analysis: Analysis, binder: Name, name: string): string | undefined {
  if (!analysis.definitions.has(binder)) return undefined;
  const either = (word: string): boolean => binder.name === word || name === word;
  if (either('freq')) return '"freq" sets the frequency of shapes, so this would change the sound.';
  if (either('bpm')) return '"bpm" sets the tempo, so this would change the sound.';
  const axis = ['x', 'y'].find(either);
  return axis && !hasDrawing(outlineOf(sources.texts.get(binder.file)!))
    ? `"${axis}" is an output of this patch, so this would change the figure.`
    : undefined;
}

function located({ texts }: Sources, { start, end, file }: Span): Diagnostic {
  return { ...locate(texts.get(file)!, [{ severity: 'error', message: '', start, end }])[0]!, file };
}

/** Why something that was asked for is not done, in words for the user. */
export interface Refusal {
  readonly refusal: string;
}
