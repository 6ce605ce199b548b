import { expect, type Page } from '@playwright/test';
import { HALF_FLOAT, Rig, test } from '../scope/rig';
import type * as Bench from './bench';

async function on<Result, Argument>(
  page: Page,
  run: (bench: typeof Bench, argument: Argument) => Result,
  argument?: Argument,
) {
  const bench = await page.evaluateHandle((path) => import(path), '/tests/browser/effects/bench.ts');
  return bench.evaluate(run, argument);
}

test('projection cuts the divergence at least tenfold, and leaves a whirl as it is', async ({ page }) => {
  const { broad, rough, whirl } = await on(page, ({ bareGpu, Field, Projection, read, write }) => {
    const [gpu, columns, rows] = [bareGpu(), 192, 96];
    function project(flow: (x: number, y: number) => number[]) {
      const velocity = new Field(gpu, columns + 1, rows + 1, true, 'filter');
      write(gpu, velocity.now, (x, y) => [...flow(x, y), 0, 0]);
      new Projection(gpu, columns, rows).apply(velocity);
      const after = read(gpu, velocity.now);
      const size = (of) =>
        Math.hypot(
          ...Array.from({ length: columns * rows }, (_, i) => of(i % columns, Math.floor(i / columns))),
        );
      const divergence = (at) =>
        size((x, y) => at(x + 1, y)[0] - at(x, y)[0] + at(x, y + 1)[1] - at(x, y)[1]);
      return {
        cut: divergence(flow) / divergence(after),
        change: size((x, y) => after(x, y)[0] - flow(x, y)[0]) / size((x, y) => flow(x, y)[0]),
      };
    }
    const stream = (x: number, y: number) => Math.exp(-((x - 90) ** 2 + (y - 40) ** 2) / 200);
    return {
      broad: project((x, y) => [Math.sin(x / 60), Math.exp(-((x - 96) ** 2 + (y - 30) ** 2) / 900)]),
      rough: project((x, y) => [Math.sin(x * x + 7 * y), Math.cos(y * y * 3 + x * y)]),
      whirl: project((x, y) => [stream(x, y + 1) - stream(x, y), stream(x, y) - stream(x + 1, y)]),
    };
  });
  expect(broad.cut).toBeGreaterThan(10);
  expect(rough.cut).toBeGreaterThan(10);
  expect(whirl.change).toBeLessThan(1e-4);
});

for (const without of [[], HALF_FLOAT]) {
  test(`heat rises, cools from white through orange and red, and dies down, without [${without}]`, async ({
    page,
  }) => {
    await Rig.open(page, { without });
    const { rows, pixels, left } = await on(page, async ({ stage }) => {
      // A level line at y = -0.3, which is row 82.
      const { scope, play } = await stage({ fire: 1.2, intensity: 0 }, (t) => [
        0.6 * Math.sin(200 * Math.PI * t),
        -0.3,
      ]);
      const middleRow = (picture) => {
        const reds = picture.filter((_, i) => i % 4 === 0).map((level) => (level > 30 ? level : 0));
        return (
          reds.reduce((sum, level, i) => sum + level * (i >> 7), 0) /
          reds.reduce((sum, level) => sum + level, 0)
        );
      };
      const pictures = [play(0.1), play(0.4), play(0.4)];
      scope.configure({ fire: 0 });
      const pixels = Array.from({ length: 128 * 128 }, (_, i) => [...pictures[2].subarray(4 * i, 4 * i + 3)]);
      return {
        rows: pictures.map(middleRow),
        pixels,
        left: Math.max(...play(1.5).filter((_, i) => i % 4 === 0)),
      };
    });
    expect(rows[0]).toBeGreaterThan(79);
    expect(rows[1]).toBeLessThan(rows[0] - 1);
    expect(rows[2]).toBeLessThan(rows[1] - 1);
    const burning = pixels.filter(([r]) => r > 40);
    expect(burning.filter(([r, g, b]) => r < g || g < b - 2)).toEqual([]);
    const kinds = [
      ([, , b]) => b > 200,
      ([r, g, b]) => r > 200 && g > 100 && b < 70,
      ([r, g]) => r > 80 && g < 30,
    ];
    expect(kinds.map((kind) => burning.some(kind))).toEqual([true, true, true]);
    expect(left).toBeLessThan(15);
  });
}

test('water is bluer where it is thicker, ripples, and bends only what is behind it', async ({ page }) => {
  const { across, moved, bent, beside } = await on(page, async ({ stage, distance }) => {
    const upright = (t: number) => [0, 0.8 * Math.sin(200 * Math.PI * t)];
    const plain = await stage({ water: 1, intensity: 0 }, upright, 400);
    const [first, second] = [plain.play(0.5), plain.play(0.2)];
    const mean = (column: number, channel: number) =>
      Array.from({ length: 200 }, (_, row) => second[4 * (400 * (100 + row) + column) + channel]).reduce(
        (p, q) => p + q,
      ) / 200;
    // The graticule has a level line on every 37.6th row from the middle.
    const [wet, dry] = [
      await stage({ water: 1, intensity: 0, graticule: 8 }, upright, 400),
      await stage({ graticule: 8, intensity: 0 }, upright, 400),
    ].map(({ play }) => play(0.7));
    const added = (column: number) =>
      Array.from(
        { length: 200 },
        (_, row) => wet[4 * (400 * (100 + row) + column) + 1] - second[4 * (400 * (100 + row) + column) + 1],
      );
    const dark = (column: number, row: number) => dry[4 * (400 * (100 + row) + column) + 1] < 20;
    const strays = (column: number) =>
      added(column).filter((level, row) => level > 8 && dark(column, row)).length;
    return {
      across: [200, 205, 230].map((column) => mean(column, 2) - mean(column, 0)),
      moved: distance(first, second),
      bent: strays(204) + strays(195),
      beside: strays(225),
    };
  });
  expect(across[0]).toBeGreaterThan(across[1] + 5);
  expect(across[1]).toBeGreaterThan(across[2] + 5);
  expect(moved).toBeGreaterThan(1);
  expect([bent > 20, beside]).toEqual([true, 0]);
});

test("edges is Sobel's operator, blended by its amount", async ({ page }) => {
  const worst = await on(page, ({ bareGpu, Edges, read, write }) => {
    const gpu = bareGpu();
    const [picture, result] = [0, 1].map(() => gpu.target(40, 30, true, 'keep'));
    const colour = (x: number, y: number) =>
      Math.hypot(x - 18, y - 12) < 9 ? [1, 0.5, y / 30, 1] : [x / 80, 0, Number(x > 30), 1];
    write(gpu, picture, colour);
    const KERNEL = [
      [-1, 0, 1],
      [-2, 0, 2],
      [-1, 0, 1],
    ];
    return [1, 0.3].map((edges) => {
      new Edges(gpu).over({ settings: { edges } as never }, picture, result);
      const got = read(gpu, result);
      let error = 0;
      for (let i = 0; i < 38 * 28; i++) {
        const [x, y] = [1 + (i % 38), 1 + Math.floor(i / 38)];
        let [across, up] = [0, 0];
        for (let j = 0; j < 9; j++) {
          const [row, column] = [Math.floor(j / 3), j % 3];
          const [r, g, b] = colour(x + column - 1, y + row - 1);
          across += KERNEL[row][column] * (0.2126 * r + 0.7152 * g + 0.0722 * b);
          up += KERNEL[column][row] * (0.2126 * r + 0.7152 * g + 0.0722 * b);
        }
        for (const channel of [0, 1, 2])
          error = Math.max(
            error,
            Math.abs(
              got(x, y)[channel] - (1 - edges) * colour(x, y)[channel] - (edges * Math.hypot(across, up)) / 4,
            ),
          );
      }
      return error;
    });
  });
  expect(Math.max(...worst)).toBeLessThan(1e-5);
});

test('tear moves lines sideways, and not up or down, differently at each tick', async ({ page }) => {
  const { columns, rows, change } = await on(page, async ({ stage, distance }) => {
    const wave = (t: number) => 0.8 * Math.sin(200 * Math.PI * t);
    const [upright, level] = [
      await stage({ tear: 1, glow: 0 }, (t) => [0, wave(t)]),
      await stage({ tear: 1, glow: 0 }, (t) => [wave(t), 0]),
    ];
    const lit = (picture, of) =>
      new Set(
        Array.from({ length: 128 * 128 }, (_, i) => i)
          .filter((i) => picture[4 * i + 1] > 150)
          .map(of),
      ).size;
    const picture = upright.play(0.2);
    return {
      columns: lit(picture, (i) => i % 128),
      rows: lit(level.play(0.2), (i) => i >> 7),
      change: distance(picture, upright.play(1 / 60)),
    };
  });
  expect([columns > 12, rows <= 4, change > 1]).toEqual([true, true, true]);
});

for (const tiled of [false, true]) {
  test(`octree hits match a march through every cell, in ${tiled ? 'a landscape' : 'a cloud'}`, async ({
    page,
  }) => {
    const { hits, wrong } = await on(
      page,
      ({ bareGpu, landscape, octreeOf, octreeSource, read, write }, tiled) => {
        let state = 9;
        const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
        const cloud = () =>
          Uint32Array.from({ length: 6000 }, (_, i) =>
            i % 2 ? i : (random() * 70) | ((random() * 40) << 8) | ((random() * 50) << 16),
          );
        const [gpu, voxels, REACH, SIDE] = [bareGpu(), tiled ? landscape(5) : cloud(), 300, 48];
        const colours = new Map(
          Array.from({ length: voxels.length / 2 }, (_, i) => [voxels[2 * i], voxels[2 * i + 1]]),
        );
        const rays = Array.from({ length: SIDE * SIDE }, (_, i) => {
          const origin = [
            -20 + 110 * random(),
            tiled ? 70 + 9 * random() : -20 + 80 * random(),
            -20 + 90 * random(),
          ].map(Math.fround);
          // Some run exactly along an axis.
          const way =
            i % 9 === 0
              ? [0, -1, 0]
              : [70 * random(), 40 * random(), 50 * random()].map((to, axis) => to - origin[axis]);
          return [origin, way.map((part) => Math.fround(part / Math.hypot(...way)))];
        });
        const [origins, ways, result] = [0, 1, 2].map(() => gpu.target(SIDE, SIDE, true, 'keep'));
        [origins, ways].forEach((target, which) =>
          write(gpu, target, (x, y) => [...rays[SIDE * y + x][which], 0]),
        );
        const octree = octreeOf(gpu, voxels);
        const fragment = `${octreeSource}
          uniform sampler2D origins, ways; out vec4 found;
          void main() {
            ivec2 pixel = ivec2(gl_FragCoord.xy);
            Hit hit = march(texelFetch(origins, pixel, 0).xyz, texelFetch(ways, pixel, 0).xyz, ${REACH}.0);
            found = vec4(hit.distance, float(hit.colour), dot(hit.normal, vec3(1, 2, 3)), 0);
          }`;
        gpu.cover(result, {
          fragment,
          defines: { TILED: tiled },
          uniforms: { octree, bounds: octree.bounds, origins, ways },
        });
        const found = read(gpu, result);

        function march([origin, way]: number[][]) {
          const cell = origin.map(Math.floor);
          for (let [gone, side] = [0, 0]; gone < REACH;) {
            const [x, y, z] = cell.map((place, axis) => (tiled && axis !== 1 ? place & 255 : place));
            const colour =
              Math.min(x, y, z) >= 0 && Math.max(x, y, z) < 256
                ? colours.get(x | (y << 8) | (z << 16))
                : undefined;
            if (colour !== undefined) return [gone, colour, side];
            const exits = cell.map((place, axis) =>
              way[axis] ? (place + Number(way[axis] > 0) - origin[axis]) / way[axis] : Infinity,
            );
            const axis = exits.indexOf((gone = Math.min(...exits)));
            cell[axis] += Math.sign(way[axis]);
            side = -Math.sign(way[axis]) * (axis + 1);
          }
          return [-1, 0, 0];
        }
        const expected = rays.map(march);
        return {
          hits: expected.filter(([gone]) => gone >= 0).length / rays.length,
          wrong: expected.filter((hit, i) =>
            hit.some((part, k) => Math.abs(part - found(i % SIDE, Math.floor(i / SIDE))[k]) > 0.01),
          ),
        };
      },
      tiled,
    );
    expect(hits).toBeGreaterThan(0.4);
    expect(wrong).toEqual([]);
  });
}

test('noise falls as samples accumulate, a new sky keeps them, and a move loses them', async ({ page }) => {
  const { noise, afterSky, afterMove, otherSeed, live } = await on(page, async ({ stage, distance }) => {
    const options = { backdrop: 'voxels', sky: [0.5, 0.5, 0.5], gaze: [0, -1, -1] };
    const { scope, play } = await stage(options, undefined, 64);
    // 4, 16 and 64 samples.
    const [few, more, settled] = [play(1 / 60), play(12 / 60), play(1)];
    const then = (changes) => (scope.configure(changes), play(1 / 60));
    then({ sky: [0.1, 0.2, 0.9] });
    const afterSky = distance(then(options), settled);
    then({ camera: [0, 0.5, 3] });
    const afterMove = distance(then({ camera: [0, 0.2, 3] }), few);
    const live = distance((await stage(options, undefined, 64)).play(1, 60, true), settled);
    return {
      noise: [few, more].map((picture) => distance(picture, settled)),
      afterSky,
      afterMove,
      otherSeed: distance(then({ seed: 1 }), few),
      live,
    };
  });
  // Four times the samples halve the noise.
  expect(noise[1]).toBeLessThan(0.6 * noise[0]);
  expect(noise[1]).toBeGreaterThan(0);
  expect([afterSky, afterMove, live]).toEqual([0, 0, 0]);
  expect(otherSeed).toBeGreaterThan(2 * noise[0]);
});

test('every effect repeats exactly, and looks the same at 30, 60 and 150 frames a second', async ({
  page,
}) => {
  const distances = await on(page, async ({ stage, ring, distance }) => {
    const options = { fire: 1, water: 0.7, edges: 0.3, tear: 0.4, backdrop: 'voxels' };
    const first = await stage(options, ring, 96);
    const picture = first.play(0.4, 60);
    const others = [];
    for (const fps of [60, 30, 150]) others.push((await stage(options, ring, 96)).play(0.4, fps));
    return [...others, first.play(0.05)].map((other) => distance(other, picture));
  });
  expect(distances[0]).toBe(0);
  expect(Math.max(distances[1], distances[2])).toBeLessThan(0.5);
  expect(distances[3]).toBeGreaterThan(3);
});

test('an effect that is turned off leaves the picture as it was, and one comes back with a lost context', async ({
  page,
}) => {
  const { off, restored } = await on(page, async ({ stage, ring, distance }) => {
    const [plain, used] = [
      await stage({}, ring),
      await stage({ water: 1, edges: 1, tear: 1, backdrop: 'voxels' }, ring),
    ];
    [plain, used].forEach(({ play }) => play(0.05));
    used.scope.configure({ water: 0, edges: 0, tear: 0, backdrop: 'none' });
    const off = distance(used.play(1), plain.play(1));

    used.scope.configure({ edges: 1 });
    const before = used.play(0.5);
    const losing = used.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    const event = (name: string) =>
      new Promise((resolve) => used.canvas.addEventListener(name, () => setTimeout(resolve)));
    await Promise.all([event('webglcontextlost'), losing.loseContext()]);
    await Promise.all([event('webglcontextrestored'), losing.restoreContext()]);
    await used.scope.ready;
    return { off, restored: distance(used.play(0.5), before) };
  });
  expect(off).toBeLessThan(0.5);
  expect(restored).toBeLessThan(0.5);
});

test('an export has the same fire at 30 and 60 frames a second, though a signal drives it', async ({
  page,
}) => {
  const [same, earlier] = await on(page, async ({ Camera, shoot, ring, distance, RATE }) => {
    const play = async (position: number) => async (count: number) => {
      const places = Array.from({ length: count }, () => ring(position++ / RATE));
      const samples = { x: places.map(([x]) => x), y: places.map(([, y]) => y) };
      return {
        samples,
        view: 'xy',
        lanes: { names: ['intensity', 'fire'], values: Float32Array.of(0, 1 + Math.sin(position / 500)) },
      };
    };
    async function framesAt(fps: number) {
      const job = {
        plan: { size: [64, 64], rate: RATE, fps, start: 0.1, seconds: 0.4 },
        play,
        progress() {},
      } as never;
      const [camera, frames, copy] = [new Camera(job), [], new OffscreenCanvas(64, 64).getContext('2d')];
      for await (const frame of shoot(job, camera)) {
        copy.drawImage(camera.canvas, 0, 0);
        frames[frame] = copy.getImageData(0, 0, 64, 64).data;
      }
      return frames;
    }
    // Frame 11 of one and frame 23 of the other both fall in the 24th tick.
    const [slow, fast] = [await framesAt(30), await framesAt(60)];
    return [23, 22].map((frame) => distance(slow[11], fast[frame]));
  });
  expect(same).toBe(0);
  expect(earlier).toBeGreaterThan(1);
});

test('a large fire still burns upward after eight seconds', async ({ page }) => {
  const { above, below, aside } = await on(page, async ({ stage }) => {
    const hatching = (t: number) => [
      0.7 * Math.sin(100 * Math.PI * t),
      0.15 * Math.sin(900 * Math.PI * t) - 0.3,
    ];
    const picture = (await stage({ fire: 1.3, intensity: 0 }, hatching, 64)).play(8);
    const burning = (where: (x: number, y: number) => boolean) =>
      Array.from({ length: 64 * 64 }, (_, i) => i).filter((i) => picture[4 * i] > 60 && where(i % 64, i >> 6))
        .length;
    return {
      above: burning((_, y) => y < 32),
      below: burning((_, y) => y > 48),
      aside: burning((x, y) => Math.abs(x - 31.5) > 27 && y > 36),
    };
  });
  expect(above).toBeGreaterThan(50);
  expect([below, aside]).toEqual([0, 0]);
});
