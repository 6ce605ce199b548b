/** Keeps the results for the most recently used keys, since every keystroke compiles the patch again. */
export class LruCache<Result> {
  private readonly kept = new Map<string, Result>();

  constructor(private readonly capacity: number) {}

  get(key: string, make: () => Result): Result {
    const made = this.kept.get(key) ?? make();
    this.kept.delete(key);
    this.kept.set(key, made);
    if (this.kept.size > this.capacity) this.kept.delete(this.kept.keys().next().value!);
    return made;
  }
}

/** A separate cache for each file, which lasts as long as the file does. */
export function cachePerFile<Result>(
  capacity: number,
): (file: object, key: string, make: () => Result) => Result {
  const byFile = new WeakMap<object, LruCache<Result>>();
  return (file, key, make) => {
    if (!byFile.has(file)) byFile.set(file, new LruCache(capacity));
    return byFile.get(file)!.get(key, make);
  };
}
