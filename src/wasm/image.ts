import type { Table } from '../graph/signal';
import { type Code, v128 } from './instructions';
import { CELL, HEADER } from './layout';

/** Bytes. */
const VECTOR = 16;

type Numbers = Float32ArrayConstructor | Float64ArrayConstructor | Int32ArrayConstructor;

/** A module's memory while it is being laid out. Addresses are in bytes. */
export class Image {
  private size = 0;
  private readonly contents: { address: number; type: Numbers; values: Table }[] = [];
  private readonly named = new Map<string | Table, Map<Numbers, number>>();
  private readonly splats = new Map<Numbers, Map<number | '-0', Code>>();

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
  splat(type: Numbers, value: number): Code {
    let known = this.splats.get(type);
    if (!known) this.splats.set(type, (known = new Map<number | '-0', Code>()));
    const key = Object.is(value, -0) ? '-0' : value;
    let code = known.get(key);
    if (!code)
      known.set(
        key,
        (code = v128.load(this.put(type, Array<number>(VECTOR / type.BYTES_PER_ELEMENT).fill(value)))),
      );
    return code;
  }

  bytes(): Uint8Array {
    const buffer = new ArrayBuffer(this.size);
    const views = new Map([Float32Array, Float64Array, Int32Array].map((type) => [type, new type(buffer)]));
    for (const { address, type, values } of this.contents)
      views.get(type)!.set(values, address / type.BYTES_PER_ELEMENT);
    return new Uint8Array(buffer);
  }
}
