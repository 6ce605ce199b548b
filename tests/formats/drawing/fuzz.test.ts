// Damaged files: each either plays, finitely, or is refused with a PatchError. FUZZ=20000 runs it for longer.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, createEngine, PatchError } from '../../../src';
import { bytesOf } from '../../drawn';
import { GALLERY_FILES } from '../../library/example-files';
import { PICTURES } from '../picture/samples';
import { colrV0, colrV1, emptied, PAINT, plainWith, svgTable } from './font-samples';
import { dracoOf, glbOf, knot, packed } from './gltf-samples';
import {
  BINARY_STL,
  CUBE,
  EMBEDDED,
  FIGMA,
  GLB,
  gltfOf,
  ILLUSTRATOR,
  INKSCAPE,
  svgOf,
  TEXT_STL,
  VOX_SCENE,
} from './samples';
import { tentacle } from './tentacle';

const RUNS = Number(process.env.FUZZ ?? 150);
const WORDS = [
  '0',
  '-1',
  '1e308',
  '1e-320',
  '4294967296',
  'NaN',
  '.',
  '\\\n',
  '\n',
  ' ',
  '"',
  '<g>',
  '%',
  '#',
  'a1 1 0 1 1',
  'z',
  '&st1;',
  '{',
  '__proto__',
  '\0',
  'null',
];

const PATHS = svgOf(
  '<clipPath id="c" clipPathUnits="objectBoundingBox"><circle r=".9"/></clipPath><symbol id="s" viewBox="0 0 9 9"><rect width="9" height="5" rx="2"/></symbol>' +
    '<use href="#s" width="50%" transform="skewX(9)rotate(3 4 5)" clip-path="url(#c)"/><path stroke="hsl(1,2%,3%)" d="M1 2c3 4 5 6 7 8s9 1 2 3q4 5 6 7t8 9a5 7 30 1 0 9 9z"/>',
);

const STYLED = svgOf(
  '<style>@layer a{:root{--c:oklch(60% .2 calc(9deg*2))}}@media (9px<width){g:has(>path:nth-child(2n+1 of [d^=M])){stroke:color-mix(in hsl,var(--c,red) 9%,tan);' +
    '&>*{marker:url(#m);rotate:x 9deg;clip-path:inset(1% round 2em/3px)}}}</style><marker id="m" orient="auto"><circle r="2"/></marker><g><path d="M1 2L30 9 9 40z"/></g>',
);

const MOVING = [
  '<path id="p" d="M9 9L50 9A9 9 0 0 1 9 40" stroke="red" pathLength="9" stroke-dasharray="2 1"><animate id="a" attributeName="d" begin="0;b.end-.1s" dur=".2s" to="M0 0L9 50A5 9 0 0 1 40 9"/>' +
    '<animate attributeName="stroke-dashoffset" values="0;3;1" keyTimes="0;.3;1" calcMode="spline" keySplines="0 0 1 1;.5 0 .5 1" dur="200ms" repeatCount="2" fill="freeze"/></path>' +
    '<circle r="4"><animateMotion id="b" begin="a.begin+.1s" dur=".2s" rotate="auto" keyPoints="0;1" keyTimes="0;1"><mpath href="#p"/></animateMotion>' +
    '<animateTransform attributeName="transform" type="rotate" by="90 1 1" accumulate="sum" dur=".1s" end=".3s"/><set attributeName="fill" to="blue" begin=".1"/></circle>',
  '<style>@keyframes k{0%,20%{transform:rotate(9deg) scale(2);animation-timing-function:steps(2,start)}to{transform:translate(9%) matrix(1,2,3,4,5,6);fill:red;offset-distance:90%;opacity:.2}}' +
    'rect{--t:.2s;offset-path:path("M0 0h9v9z");animation:k var(--t) cubic-bezier(0,2,1,1) -.1s 2 alternate both,k .1s linear(0,.5 20%,1)}</style><rect width="9" height="5"/>',
].map((inside) => svgOf(inside));

/** Each overwrites some bytes with a word or with other bytes, or cuts the file short. */
const changes = fc.array(
  fc.tuple(fc.nat(), fc.nat(4), fc.oneof(fc.constantFrom(...WORDS), fc.uint8Array({ maxLength: 4 }))),
  { minLength: 1, maxLength: 4 },
);

const POSED = { skin: true, morphs: 'node' };
const RIGGED = await glbOf(knot(POSED));
const MODELS = [
  RIGGED,
  await glbOf(knot({ instances: true })),
  await dracoOf(knot(POSED)),
  (await packed(RIGGED, '-cc'))['m.glb'],
];

const WRITHING = await glbOf(tentacle({ triangles: 20, seconds: 0.2, joints: 2 }));
const PLAYED = [
  WRITHING,
  (await packed(WRITHING, '-cc'))['m.glb'],
  readFileSync('tests/formats/drawing/files/blender-curves.glb'),
];

const COLOUR_FONTS = [
  colrV0({ A: 'OX' }),
  colrV1({ A: PAINT.moved(14, [9, 9], PAINT.glyph('O', PAINT.gradient(0, 1))) }),
  plainWith({ ...emptied(), ...svgTable({ A: PATHS.replace('<path', '<path id="ID"') }) }),
];

test.each([
  ['svg("f")', [INKSCAPE, ILLUSTRATOR, FIGMA, PATHS, STYLED, gzipSync(STYLED), GALLERY_FILES['compass.svg']]],
  ['svg("f", time: t * 9)', MOVING],
  ['model("f", hide: 1) |> spin(1, axis: "y")', [CUBE, GALLERY_FILES['lighthouse.obj']]],
  ['model("f", edges: "sharp")', [TEXT_STL, BINARY_STL]],
  ['model("f")', [gltfOf(EMBEDDED), GLB, ...MODELS]],
  ['model("f", time: 40 * t)', PLAYED],
  ['screen(backdrop: "f.vox")', [VOX_SCENE]],
  ['image("f")', [GALLERY_FILES['planet.png']]],
  ['raster("f", lines: 8)', Object.values(PICTURES)],
  ['text("AB", font: "f")', COLOUR_FONTS],
  [
    'text("Aé", font: "f")',
    ['woff', 'woff2'].map((type) =>
      readFileSync(`node_modules/katex/dist/fonts/KaTeX_Script-Regular.${type}`),
    ),
  ],
])('%s', { timeout: Math.max(60_000, 100 * RUNS) }, async (patch, originals) => {
  let refused = 0;
  const holds = fc.asyncProperty(
    fc.constantFrom(...originals),
    fc.noBias(changes),
    fc.nat(9),
    async (original, edits, cut) => {
      let f = Buffer.from(bytesOf(original));
      for (const [place, count, put] of edits) {
        const at = place % (f.length || 1);
        f = Buffer.concat([
          f.subarray(0, at),
          bytesOf(put),
          cut === 9 ? Buffer.alloc(0) : f.subarray(at + count),
        ]);
      }
      const program = await compile(patch, { files: { f, 'f.vox': f } }).catch((error) => {
        if (!(error instanceof PatchError)) throw error;
        refused++;
      });
      if (!program) return;
      const engine = createEngine({ sampleRate: 48_000 });
      engine.load(program);
      engine.render(1000);
      expect([engine.nonFinite, engine.gain > 0.5]).toEqual([false, true]);
    },
  );
  await fc.assert(holds, { seed: 8, numRuns: RUNS });
  expect(refused).toBeGreaterThan(0);
});
