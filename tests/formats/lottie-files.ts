// Small Lottie files, by the names in the Lottie specification.
export const SIDE = 400;

export const fixed = (k) => ({ a: 0, k });

/** From one value to another over the whole file, eased. */
export const moving = (from, to) => ({
  a: 1,
  k: [
    { t: 0, s: [from].flat(), o: { x: [0.4], y: [0] }, i: { x: [0.3], y: [1] } },
    { t: 60, s: [to].flat() },
  ],
});

export const transform = (changes = {}) => ({
  a: fixed([0, 0]),
  p: fixed([0, 0]),
  s: fixed([100, 100]),
  r: fixed(0),
  o: fixed(100),
  ...changes,
});

export const ellipse = (size, p = fixed([0, 0])) => ({ ty: 'el', d: 1, p, s: size });
export const rectangle = (size, p = fixed([0, 0]), r = fixed(0)) => ({ ty: 'rc', d: 1, p, s: size, r });
export const fill = (colour = [1, 1, 1, 1]) => ({ ty: 'fl', c: fixed(colour), o: fixed(100), r: 1 });
export const stroke = (width = 1, colour = [1, 1, 1, 1]) => ({
  ty: 'st',
  c: fixed(colour),
  o: fixed(100),
  w: fixed(width),
  lc: 1,
  lj: 2,
});
export const polygon = (v, c = true) => ({ c, v, i: v.map(() => [0, 0]), o: v.map(() => [0, 0]) });
export const box = (left, top, right, bottom) =>
  polygon([
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ]);
export const mask = (mode, pt, inv = false) => ({ mode, pt, inv, o: fixed(100), x: fixed(0) });

export const layer = (shapes, more = {}) => ({
  ty: 4,
  ip: 0,
  op: 60,
  st: 0,
  sr: 1,
  ks: transform({ p: fixed([SIDE / 2, SIDE / 2]) }),
  shapes: shapes && [{ ty: 'gr', it: [...shapes, { ty: 'tr', ...transform() }] }],
  ...more,
});

/** Two seconds long. */
export const lottie = (layers, more = {}) => ({
  v: '5.7.0',
  fr: 30,
  ip: 0,
  op: 60,
  w: SIDE,
  h: SIDE,
  assets: [],
  layers: layers.map((each, i) => ({ ind: i + 1, ...each })),
  ...more,
});

export const bytesOf = (data) => Buffer.from(JSON.stringify(data));

export const GROWING_BALL = lottie([layer([ellipse(moving([100, 100], [300, 300])), stroke()])]);
