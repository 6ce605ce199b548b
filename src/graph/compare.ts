import type { Signal } from './signal';

type Fields = Readonly<Record<string, unknown>>;

/** Whether two records or two lists hold the very same things. A Float32Array is known by its identity. */
function haveSameEntries(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (!one || !other || ArrayBuffer.isView(one) || ArrayBuffer.isView(other)) return false;
  const keys = Object.keys(one);
  return (
    keys.length === Object.keys(other).length &&
    keys.every((key) => Object.is((one as Fields)[key], (other as Fields)[key]))
  );
}

/** Whether two nodes, of different builds, do the same with their inputs. */
export function doTheSame(node: Signal, other: Signal): boolean {
  const one = node as Fields;
  const two = other as Fields;
  if (node.kind !== other.kind || node.inputs.length !== other.inputs.length) return false;
  if (node.kind === 'operation') return one.operation === two.operation;
  if (node.kind === 'constant') return Object.is(one.value, two.value);
  if (node.kind === 'feedback') return node.loop.purpose === (other as typeof node).loop.purpose;
  return (
    one.role === two.role &&
    one.index === two.index &&
    one.min === two.min &&
    one.max === two.max &&
    haveSameEntries(one.values, two.values) &&
    haveSameEntries(one.feed, two.feed)
  );
}
