// Hills, lakes and woods from a seed. The land joins up with itself at its sides, so it can be flown over for ever.

export const SIDE = 256;
/** Heights in cells. */
const [HIGHEST, LAKE] = [66, 10];
/** The width of the broadest hills, in cells. Each octave is half as wide as the one before. */
const BROADEST = 64;
const OCTAVES = 4;
/** The share of grassy cells that have a tree. */
const WOODED = 0.012;

/** The ground's colour, up to each height. */
const STRATA = [
  [LAKE, 0x2f7fb8],
  [LAKE + 2, 0xe0cf96],
  [27, 0x74c04f],
  [39, 0x4c9a4a],
  [50, 0x9a938c],
  [Infinity, 0xf4f7fa],
] as const;
const [BARK, LEAVES] = [0x6b4a2f, 0x2a6e3c];

export function landscape(seed: number): Uint32Array {
  /** A hash of the cell, from 0 to 1. */
  function random(x: number, z: number, layer: number): number {
    let hash = Math.imul(seed, 0x9e3779b1) ^ (x + SIDE * (z + SIDE * layer));
    for (const factor of [0x85ebca6b, 0xc2b2ae35]) hash = Math.imul(hash ^ (hash >>> 15), factor);
    return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Value noise, on a lattice that wraps. */
  function valueNoise(x: number, z: number, octave: number): number {
    const size = BROADEST >> octave;
    const at = (i: number, j: number): number =>
      random(Math.floor(x / size + i) % (SIDE / size), Math.floor(z / size + j) % (SIDE / size), octave);
    const between = (from: number, to: number, place: number): number =>
      from + ((to - from) * (1 - Math.cos((Math.PI * (place % size)) / size))) / 2;
    return between(between(at(0, 0), at(1, 0), x), between(at(0, 1), at(1, 1), x), z);
  }

  const rough = new Float32Array(SIDE * SIDE);
  for (let octave = 0; octave < OCTAVES; octave++)
    for (let i = 0; i < rough.length; i++)
      rough[i]! += valueNoise(i % SIDE, Math.floor(i / SIDE), octave) * 0.45 ** octave;
  const [low, high] = [rough.reduce((p, q) => Math.min(p, q)), rough.reduce((p, q) => Math.max(p, q))];
  const heights = rough.map((value) =>
    Math.max(LAKE, Math.round(HIGHEST * ((value - low) / (high - low)) ** 1.9)),
  );
  const heightAt = (x: number, z: number): number => heights[(x & (SIDE - 1)) + SIDE * (z & (SIDE - 1))]!;

  const voxels: number[] = [];
  function put(x: number, y: number, z: number, colour: number): void {
    const shade = 0.88 + 0.12 * random(x, z, OCTAVES + y);
    const shaded = [16, 8, 0].reduce(
      (sum, shift) => sum | ((((colour >> shift) & 0xff) * shade) << shift),
      0,
    );
    voxels.push((x & (SIDE - 1)) | (y << 8) | ((z & (SIDE - 1)) << 16), shaded);
  }

  function plant(x: number, ground: number, z: number): void {
    for (let y = 1; y <= 6; y++) {
      put(x, ground + y, z, y < 3 ? BARK : LEAVES);
      for (let i = 0; i < 9 && (y === 3 || y === 4); i++)
        if (y === 3 || i % 2 === 1) put(x + (i % 3) - 1, ground + y, z + Math.floor(i / 3) - 1, LEAVES);
    }
  }

  heights.forEach((top, i) => {
    const [x, z] = [i % SIDE, Math.floor(i / SIDE)];
    // Only the surface is kept: each column goes down as far as its lowest neighbour.
    const bottom = Math.min(
      top,
      heightAt(x - 1, z),
      heightAt(x + 1, z),
      heightAt(x, z - 1),
      heightAt(x, z + 1),
    );
    const strayed = top > LAKE + 2 ? 3 * random(x, z, OCTAVES) : 0;
    for (let y = bottom; y <= top; y++) put(x, y, z, STRATA.find(([upTo]) => y + strayed <= upTo)![1]);
    if (top > LAKE + 3 && top < 30 && random(x, z, OCTAVES + 1) < WOODED) plant(x, top, z);
  });
  return Uint32Array.from(voxels);
}
