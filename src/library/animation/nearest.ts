/** Finds the nearest of many points, in any number of dimensions. It is a k-d tree in an array, in which the middle item of each range splits the rest. */
export class Nearest {
  /** How far away the last point that was found is. */
  distance = Infinity;
  private readonly items: Uint32Array;
  private readonly axes: Uint8Array;

  /** `points` has `size` numbers for each point. `among` lists those that may be found, if not all. */
  constructor(
    private readonly points: ArrayLike<number>,
    private readonly size: number,
    among?: readonly number[],
  ) {
    this.items = among ? Uint32Array.from(among) : new Uint32Array(points.length / size).map((_, i) => i);
    this.axes = new Uint8Array(this.items.length);
    this.split(0, this.items.length);
  }

  /** The index of the point nearest to the one that begins at `at` in `places`, or -1 if there is none. */
  find(places: ArrayLike<number>, at = 0): number {
    const { points, size, items, axes } = this;
    let [best, least] = [-1, Infinity];
    const search = (from: number, to: number): void => {
      if (from === to) return;
      const middle = (from + to) >> 1;
      const start = size * items[middle]!;
      let squared = 0;
      for (let axis = 0; axis < size; axis++) squared += (places[at + axis]! - points[start + axis]!) ** 2;
      if (squared < least) {
        least = squared;
        best = items[middle]!;
      }
      const past = places[at + axes[middle]!]! - points[start + axes[middle]!]!;
      if (past < 0) search(from, middle);
      else search(middle + 1, to);
      if (past * past >= least) return;
      if (past < 0) search(middle + 1, to);
      else search(from, middle);
    };
    search(0, items.length);
    this.distance = Math.sqrt(least);
    return best;
  }

  private split(from: number, to: number): void {
    if (to - from < 2) return;
    const middle = (from + to) >> 1;
    this.select(from, to - 1, middle, (this.axes[middle] = this.widestAxis(from, to)));
    this.split(from, middle);
    this.split(middle + 1, to);
  }

  private widestAxis(from: number, to: number): number {
    const { points, size, items } = this;
    const stride = Math.ceil((to - from) / 16);
    let [best, widest] = [0, 0];
    for (let axis = 0; axis < size; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = from; i < to; i += stride) {
        low = Math.min(low, points[size * items[i]! + axis]!);
        high = Math.max(high, points[size * items[i]! + axis]!);
      }
      if (high - low > widest) [best, widest] = [axis, high - low];
    }
    return best;
  }

  /** Hoare's selection: no item before `middle` is then further along the axis, and none after it is less far. */
  private select(first: number, last: number, middle: number, axis: number): void {
    const { points, size, items } = this;
    while (first < last) {
      const pivot = points[size * items[middle]! + axis]!;
      let low = first;
      let high = last;
      while (low <= high) {
        while (points[size * items[low]! + axis]! < pivot) low++;
        while (points[size * items[high]! + axis]! > pivot) high--;
        if (low > high) break;
        const item = items[low]!;
        items[low++] = items[high]!;
        items[high--] = item;
      }
      if (high < middle) first = low;
      if (middle < low) last = high;
    }
  }
}
