import type { Signal, Table } from '../graph/signal';
import { type Code, v128 } from './instructions';
import { CELL, HEADER } from './layout';

/** Bytes. */
export const VECTOR = 16;

export type Numbers = Float32ArrayConstructor | Float64ArrayConstructor | Int32ArrayConstructor;

/** A vector that holds one number in every lane. */
export interface Splat {
  readonly address: number;
  readonly code: Code;
  /** The constant that it is, if nothing else reads it. An edit to that constant can then write over it. */
  owner: Signal | undefined;
}

/** A module's memory while it is being laid out. Addresses are in bytes. */
export class Image {
  private size = 0;
  private readonly contents: { address: number; type: Numbers; values: Table }[] = [];
  private readonly named = new Map<string | Table, Map<Numbers, number>>();
  readonly splats = new Map<Numbers, Map<number | '-0', Splat>>();

  constructor() {
    this.reserve(HEADER.size * CELL);
  }

  /** Room that starts as zeros. */
  reserve(bytes: number): number {
    const address = this.size;
    this.size += Math.ceil(bytes / VECTOR) * VECTOR;
    return address;
  }

  /** Numbers that never change. */
  put(type: Numbers, values: Table): number {
    const address = this.reserve(values.length * type.BYTES_PER_ELEMENT);
    this.contents.push({ address, type, values });
    return address;
  }

  /** As `put`, but all who give one name, or one table for a name, share one copy. */
  share(name: string | Table, type: Numbers, values: Table): number {
    const copies = this.named.get(name) ?? new Map<Numbers, number>();
    if (!copies.has(type)) this.named.set(name, copies.set(type, this.put(type, values)));
    return copies.get(type)!;
  }

  /** One number in every lane. It is loaded, since V8 builds a `v128.const` anew from two integers at each use. */
  splat(type: Numbers, value: number, owner?: Signal): Code {
    let known = this.splats.get(type);
    if (!known) this.splats.set(type, (known = new Map<number | '-0', Splat>()));
    const key = Object.is(value, -0) ? '-0' : value;
    let splat = known.get(key);
    if (!splat) {
      const address = this.put(type, Array<number>(VECTOR / type.BYTES_PER_ELEMENT).fill(value));
      known.set(key, (splat = { address, code: v128.load(address), owner }));
    }
    if (splat.owner !== owner) splat.owner = undefined;
    return splat.code;
  }

  bytes(): Uint8Array {
    const buffer = new ArrayBuffer(this.size);
    const views = new Map([Float32Array, Float64Array, Int32Array].map((type) => [type, new type(buffer)]));
    for (const { address, type, values } of this.contents)
      views.get(type)!.set(values, address / type.BYTES_PER_ELEMENT);
    return new Uint8Array(buffer);
  }
}
