// Lottie files against Skottie, which is Skia's player and shares no code with lottie-web.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { inputKindOf } from '../../src/formats/input-kind';
import { readLottie } from '../../src/formats/lottie';
import { FormatError } from '../../src/formats/text';
import {
  box,
  bytesOf,
  ellipse,
  fill,
  fixed,
  GROWING_BALL,
  layer,
  lottie,
  mask,
  moving,
  polygon,
  rectangle,
  SIDE,
  stroke,
  transform,
} from './lottie-files';

/** Pixels along the longer side of what is compared, and 1% of that. */
const [PIXELS, TOLERANCE] = [500, 5];

let skia;
beforeAll(async () => {
  skia = await createRequire(import.meta.url)('canvaskit-wasm/bin/full/canvaskit.js')();
});

/** 1 for each pixel that Skottie paints or, with `edges`, that is at the edge of what it paints. */
function painted(data, frame: number, edges: boolean): Uint8Array {
  const [animation, surface] = [
    skia.MakeManagedAnimation(JSON.stringify(data)),
    skia.MakeSurface(PIXELS, PIXELS),
  ];
  const scale = PIXELS / Math.max(data.w, data.h);
  const canvas = surface.getCanvas();
  canvas.clear(skia.TRANSPARENT);
  animation.seekFrame(frame);
  animation.render(canvas, skia.LTRBRect(0, 0, scale * data.w, scale * data.h));
  const info = {
    width: PIXELS,
    height: PIXELS,
    colorType: skia.ColorType.RGBA_8888,
    alphaType: skia.AlphaType.Premul,
    colorSpace: skia.ColorSpace.SRGB,
  };
  const pixels = canvas.readPixels(0, 0, info);
  animation.delete();
  surface.dispose();
  const lit = Uint8Array.from({ length: PIXELS ** 2 }, (_, i) =>
    Number(pixels[4 * i + 3] > (edges ? 127 : 0)),
  );
  const isEdge = (i) =>
    [i % PIXELS > 0 && i - 1, i % PIXELS < PIXELS - 1 && i + 1, i - PIXELS, i + PIXELS].some(
      (next) => next !== false && lit[next] === 0,
    );
  // A line along the edge of the page is a background's, which is not drawn.
  const isInside = (place, length) => place >= 2 && place < scale * length - 2;
  return lit.map((each, i) =>
    Number(
      each &&
        (!edges || isEdge(i)) &&
        isInside(i % PIXELS, data.w) &&
        isInside(Math.floor(i / PIXELS), data.h),
    ),
  );
}

function traced({ points, edges }, { w, h }): Uint8Array {
  const [lit, scale] = [new Uint8Array(PIXELS ** 2), PIXELS / Math.max(w, h)];
  for (let i = 0; i < edges.length; i += 2) {
    const [[x0, y0], [x1, y1]] = [edges[i], edges[i + 1]].map((at) => [
      scale * points[3 * at],
      -scale * points[3 * at + 1],
    ]);
    const steps = Math.ceil(Math.hypot(x1 - x0, y1 - y0)) + 1;
    for (let step = 0; step <= steps; step++) {
      const [x, y] = [x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps].map((each) =>
        Math.min(Math.max(Math.floor(each), 0), PIXELS - 1),
      );
      lit[y * PIXELS + x] = 1;
    }
  }
  return lit;
}

/** The pixels of one picture that have none of the other's within the tolerance. */
function strays(from: Uint8Array, to: Uint8Array): number {
  const isNear = (i: number) => {
    for (let y = -TOLERANCE; y <= TOLERANCE; y++)
      for (let x = -TOLERANCE; x <= TOLERANCE; x++)
        if (to[i + y * PIXELS + x] && Math.hypot(x, y) <= TOLERANCE) return true;
    return false;
  };
  return from.reduce((count, lit, i) => count + Number(lit === 1 && !to[i] && !isNear(i)), 0);
}

async function expectSame(data, shares: number[], edges: boolean) {
  const { contents } = await readLottie(bytesOf(data), {});
  expect(contents.times.at(-1)).toBeCloseTo((data.op - data.ip) / data.fr, 1);
  let seen = 0;
  for (const frame of shares.map((share) => Math.floor(share * (data.op - data.ip)))) {
    const [ours, theirs] = [traced(contents.frame(frame), data), painted(data, frame, edges)];
    seen += theirs.reduce((sum, each) => sum + each);
    expect({ frame, extra: strays(ours, theirs), missing: strays(theirs, ours) }).toEqual({
      frame,
      extra: 0,
      missing: 0,
    });
  }
  expect(seen).toBeGreaterThan(300);
}

const TIMES = [0.9, 0, 0.3, 0.55];
const CENTRE = fixed([SIDE / 2, SIDE / 2]);
const star = {
  ty: 'sr',
  sy: 1,
  d: 1,
  pt: fixed(5),
  p: fixed([0, 0]),
  r: moving(0, 90),
  ir: fixed(50),
  is: fixed(0),
  or: moving(100, 170),
  os: fixed(0),
};
const trim = { ty: 'tm', s: moving(0, 40), e: moving(20, 100), o: moving(0, 200), m: 1 };
const disc = [ellipse(fixed([260, 260])), fill()];
const wipe = moving([box(-170, -60, -40, 60)], [box(-60, -150, 170, 20)]);

describe('lines', () => {
  test.each(
    Object.entries({
      'a turning, growing star': lottie([layer([star, stroke()])]),
      'a trimmed path': lottie([layer([ellipse(fixed([300, 200])), trim, stroke()])]),
      'a path that changes shape': lottie([layer([{ ty: 'sh', ks: wipe }, stroke()])]),
      'rounded corners': lottie([layer([rectangle(fixed([300, 200]), undefined, moving(0, 90)), stroke()])]),
      'a repeater': lottie([
        layer([
          rectangle(fixed([40, 20]), fixed([120, 0])),
          stroke(),
          {
            ty: 'rp',
            c: fixed(7),
            o: fixed(0),
            m: 1,
            tr: { ...transform({ r: moving(20, 50) }), so: fixed(100), eo: fixed(100) },
          },
        ]),
      ]),
      'a child of a layer that is not drawn': lottie([
        layer(undefined, {
          ty: 3,
          ks: transform({ p: CENTRE, r: moving(0, 170), s: moving([100, 100], [140, 60]) }),
        }),
        layer([rectangle(fixed([80, 50])), stroke()], {
          parent: 1,
          ks: transform({ p: moving([100, 0], [0, 60]) }),
        }),
      ]),
      'layers that come and go': lottie([
        layer([star, stroke()], { op: 20 }),
        layer([ellipse(fixed([90, 300])), stroke()], { ip: 15 }),
      ]),
      'a shape that leaves the page': lottie([
        layer([ellipse(fixed([200, 200]), moving([0, 0], [220, 90])), stroke()]),
      ]),
      'a composition that starts late, and cuts its contents': lottie(
        [
          layer(undefined, {
            ty: 0,
            refId: 'inner',
            w: 290,
            h: 300,
            st: 10,
            ip: 10,
            ks: transform({ p: fixed([60, 20]), r: fixed(8) }),
          }),
        ],
        { assets: [{ id: 'inner', layers: [layer([star, stroke()])] }] },
      ),
      'a line under a mask': lottie([
        layer([star, stroke()], { hasMask: true, masksProperties: [mask('a', wipe)] }),
      ]),
      'a file that starts after frame 0': lottie([layer([star, stroke()])], { ip: 20 }),
    }),
  )('%s', (_, data) => expectSame(data, TIMES, false));
});

describe('the edges of fills', () => {
  const masked = (...masks) => lottie([layer(disc, { hasMask: true, masksProperties: masks })]);
  const matted = (tt, matte) => lottie([layer(matte, { td: 1 }), layer(disc, { tt })]);
  const band = fixed(box(-40, -190, 30, 190));
  const pen = [
    {
      ty: 'sh',
      ks: fixed(
        polygon(
          [
            [-180, -40],
            [180, 70],
          ],
          false,
        ),
      ),
    },
    { ty: 'tm', s: fixed(0), e: moving(30, 100), o: fixed(0), m: 1 },
    stroke(60),
  ];

  test.each(
    Object.entries({
      'a mask that adds': masked(mask('a', wipe)),
      'an inverted mask': masked(mask('a', wipe, true)),
      'a mask that takes away': masked(mask('s', wipe)),
      'two masks that add': masked(mask('a', wipe), mask('a', band)),
      'a mask less another': masked(mask('a', wipe), mask('n', wipe), mask('s', band)),
      'two masks that intersect': masked(mask('a', wipe), mask('i', band)),
      'a matte': matted(1, [star, fill()]),
      'an inverted matte': matted(2, [star, fill()]),
      'a matte that is a broad stroke': matted(1, pen),
      'a background, and a solid under a mask': lottie([
        layer(undefined, {
          ty: 1,
          sc: '#ff8000',
          sw: SIDE,
          sh: SIDE,
          ks: transform(),
          hasMask: true,
          masksProperties: [mask('a', moving([box(20, 20, 90, 90)], [box(100, 50, 380, 300)]))],
        }),
      ]),
    }),
  )('%s', (_, data) => expectSame(data, TIMES, true));
});

/** Paints every fill and stroke as a thin line, so that Skottie's picture is of the lines that a beam draws. Mattes then have no use. */
function inThinLines(data) {
  const width = Math.max(data.w, data.h) / PIXELS;
  return JSON.parse(JSON.stringify(data), (_, value) => {
    if (['fl', 'st', 'gf', 'gs'].includes(value?.ty)) return stroke(width);
    if (value?.ks?.o && value.ty !== undefined)
      return {
        ...value,
        ty: value.ty === 1 ? 3 : value.ty,
        tt: undefined,
        td: undefined,
        ef: undefined,
        ks: { ...value.ks, o: fixed(100) },
      };
    if (value?.ty === 'tr') return { ...value, o: fixed(100) };
    if (Array.isArray(value)) return value.filter((each) => each?.ty !== 'mm');
    return value;
  });
}

// These are lottie-web's own samples. Skottie cannot judge the rest, which have text or an early form of the format, or graze a mask.
test.each(['bacon', 'lights', 'ripple', 'starfish'])('%s.json, from After Effects', (name) =>
  expectSame(
    inThinLines(JSON.parse(readFileSync(`node_modules/lottie-web/test/animations/${name}.json`, 'utf8'))),
    TIMES,
    false,
  ),
);

const read = (data) => readLottie(data instanceof Uint8Array ? data : bytesOf(data), {});
const widthOf = ({ points }) => {
  const xs = points.filter((_, i) => i % 3 === 0);
  return Math.max(...xs) - Math.min(...xs);
};

test.each(
  Object.entries({
    'with a byte order mark': Buffer.concat([Buffer.from('\uFEFF'), bytesOf(GROWING_BALL)]),
    'in UTF-16': Buffer.from(`\uFEFF${JSON.stringify(GROWING_BALL, null, 2)}`, 'utf16le'),
    'with its pictures first': bytesOf({ cover: 'A'.repeat(200_000), ...GROWING_BALL }),
    'as a Telegram sticker': gzipSync(bytesOf(GROWING_BALL)),
    'as dotLottie 1': zipSync({
      'manifest.json': bytesOf({}),
      'animations/ball.json': bytesOf(GROWING_BALL),
    }),
    'as dotLottie 2': zipSync({ 'manifest.json': bytesOf({}), 'a/ball.json': bytesOf(GROWING_BALL) }),
  }),
)('a file is read %s', async (_, bytes) => {
  expect(await inputKindOf(new Blob([bytes]), 'file')).toBe('lottie');
  const { contents, warnings } = await read(bytes);
  expect([widthOf(contents.frame(0)), warnings]).toEqual([expect.closeTo(100, 2), []]);
});

test("a shape that is filled and stroked is drawn once, in its stroke's colour", async () => {
  const { contents } = await read(
    lottie([layer([rectangle(fixed([100, 50])), stroke(3, [1, 0, 0, 1]), fill([0, 0, 1, 1])])]),
  );
  expect([...contents.frame(0).colours]).toEqual(Array(contents.frame(0).edges.length / 2).fill(0xff0000));
  expect(contents.frame(0).edges.length / 2).toBeLessThan(8);
});

test('what names another file or holds code is left out, and named', async () => {
  const coded = { ...fixed([100, 100]), x: 'globalThis.lottieRan = true' };
  const { contents, warnings } = await read(
    lottie(
      [
        layer([ellipse(coded), stroke()]),
        layer(undefined, { ty: 2, refId: 'photo' }),
        layer(undefined, { ty: 5, t: {} }),
      ],
      {
        assets: [
          { id: 'photo', u: 'http://127.0.0.1:1/', p: 'photo.png', w: 9, h: 9 },
          { id: 'data', t: 3, p: 'data.json' },
        ],
        fonts: { list: [{ fFamily: 'Remote', fPath: 'http://127.0.0.1:1/font.css', origin: 1 }] },
        segments: [{ time: 1 }],
      },
    ),
  );
  expect(widthOf(contents.frame(59))).toBeCloseTo(100, 2);
  expect(warnings).toEqual(['Left out: pictures; text that needs a font; expressions, which are never run.']);
  expect(globalThis.lottieRan).toBeUndefined();
});

const doubling = Array.from({ length: 40 }, (_, i) => ({
  id: `c${i}`,
  layers: [0, 1].map(() => (i < 39 ? layer(undefined, { ty: 0, refId: `c${i + 1}` }) : layer([]))),
}));
const showing = (refId, assets) => lottie([layer(undefined, { ty: 0, refId, w: SIDE, h: SIDE })], { assets });

test.each([
  ['damaged or cut short', bytesOf(GROWING_BALL).subarray(0, 200)],
  ['gives no width', { ...GROWING_BALL, w: 'wide' }],
  ['has no frames', { ...GROWING_BALL, op: 0 }],
  ['more than 20,000 frames', { ...GROWING_BALL, op: 1e9 }],
  ['"gone", which is not in the file', showing('gone', [])],
  [
    'more than 64 levels of compositions',
    showing('self', [{ id: 'self', layers: [layer(undefined, { ty: 0, refId: 'self' })] }]),
  ],
  ['more than 1,000,000 layers', showing('c0', doubling)],
  ['more than 1,000,000 layers', lottie([layer([star, { ty: 'rp', c: moving(1, 1e9) }])])],
  ['more than 1,000,000 layers', lottie([layer([{ ...star, pt: fixed('1e9') }])])],
  ['unpacks to more than 64 MB', gzipSync(new Uint8Array(65e6), { level: 1 })],
  ['cannot be played', lottie([layer([star], { parent: 2 }), layer([star], { parent: 1, ks: 7 })])],
])('a bad file is refused: %s', async (message, data) => {
  await expect(read(data).then(({ contents }) => contents.frame(0))).rejects.toThrow(message);
});

test('a file with any one value changed is played or refused', async () => {
  const sample = JSON.stringify(
    lottie([
      layer(
        [
          star,
          trim,
          { ty: 'rp', c: fixed(2), o: fixed(0), tr: { ...transform(), so: fixed(100), eo: fixed(100) } },
          stroke(),
        ],
        { td: 1 },
      ),
      layer(disc, { tt: 1, parent: 1, hasMask: true, masksProperties: [mask('a', wipe)] }),
    ]),
  );
  const values = [...sample.matchAll(/(?<=[:[,])(-?[\d.]+|"\w+"(?!:)|true|false)/g)];
  const odd = fc.constantFrom('null', '-1', '0', '2', '1e9', '-1e308', '"x"', '[]', '{}', 'true');
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...values), odd, async ({ index, 0: old }, value) => {
      const changed = Buffer.from(sample.slice(0, index) + value + sample.slice(index + old.length));
      const frame = await read(changed)
        .then(({ contents }) => contents.frame(30))
        .catch((error) => error);
      expect(frame instanceof FormatError || frame.points.every(Number.isFinite)).toBe(true);
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ ?? 300) },
  );
});
