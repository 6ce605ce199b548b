import { applyEdits, type Edit } from '../../document/edit';
import { type Outline, outlineOf } from '../../syntax/outline';
import { usesOfBuiltin, usesOfDefinition } from '../resolve';
import { addLast } from './layout';

/** Whether any statement draws. If none does, the figure is `x` and `y`. One that leads to `screen`, `beam`, `hear` or `use` draws nothing. */
export function hasDrawing(outline: Outline): boolean {
  const uses = ['screen', 'beam', 'hear', 'use'].flatMap((name) => usesOfBuiltin(outline, name));
  const settings = new Set(uses.map(({ statement }) => statement));
  for (const each of settings) {
    if (each.name) for (const { statement } of usesOfDefinition(outline, each)) settings.add(statement);
  }
  return outline.statements.some((statement) => !statement.name && !settings.has(statement));
}

export function hasFigure(text: string): boolean {
  const outline = outlineOf(text);
  return hasDrawing(outline) || outline.definitions.has('x') || outline.definitions.has('y');
}

/** Adds lines to a patch, and keeps what it draws now: a figure written as `x = …` and `y = …` gets a line of its own. */
export function addDrawing(text: string, lines: readonly string[]): Edit[] {
  if (lines.length === 0) return [];
  const outline = outlineOf(text);
  const axes = ['x', 'y'].map((name) => {
    const definition = outline.definitions.get(name);
    return definition && !definition.parameters ? name : '0';
  });
  const plain = [addLast(text, lines)];
  if (axes.every((axis) => axis === '0') || hasDrawing(outline)) return plain;
  if (!hasDrawing(outlineOf(applyEdits(text, plain)))) return plain;
  // Last, so that a line of the caller's that begins with an operator cannot continue it.
  return [addLast(text, [...lines, `(${axes.join(', ')})`])];
}
