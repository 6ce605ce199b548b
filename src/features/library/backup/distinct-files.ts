function areEqual(first: Uint8Array, second: Uint8Array): boolean {
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/** One array for each different file, so that `===` tells whether two files have the same bytes. */
export class DistinctFiles {
  private readonly bySize = new Map<number, Uint8Array[]>();

  /** Returns the array that stands for these bytes. */
  add(bytes: Uint8Array): Uint8Array {
    const known = this.find(bytes);
    if (!known) this.bySize.set(bytes.length, [...(this.bySize.get(bytes.length) ?? []), bytes]);
    return known ?? bytes;
  }

  find(bytes: Uint8Array): Uint8Array | undefined {
    return this.bySize.get(bytes.length)?.find((known) => known === bytes || areEqual(known, bytes));
  }

  hasSize(size: number): boolean {
    return this.bySize.has(size);
  }
}
