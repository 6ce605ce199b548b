// OBJ, STL and MagicaVoxel files in the forms that programs write, against three's loaders.
import { Box3, Color, Group, Mesh, TorusKnotGeometry, Vector3 } from 'three';
import { OBJExporter } from 'three/addons/exporters/OBJExporter.js';
import { STLExporter } from 'three/addons/exporters/STLExporter.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { VOXLoader } from 'three/addons/loaders/VOXLoader.js';
import { describe, expect, test } from 'vitest';
import { compileDocument } from '../../../src/build/compile';
import { CUBE, VOX } from './samples';
import { bufferOf, difference, edgesIn, ourEdges } from './three';

const EXACT = 1e-5;

const knot = () => new Mesh(new TorusKnotGeometry(1, 0.3, 10, 3));
const scene = new Group().add(knot(), knot().translateX(3).rotateY(1));
scene.updateMatrixWorld();

describe('OBJ', () => {
  const whole: string = new OBJExporter().parse(scene);
  const withCorners = (form: string) => whole.replace(/(\d+)\/\d+\/\d+/g, form);
  const theirs = (file: string) => edgesIn(new OBJLoader().parse(file));

  test.each([
    ['with objects, textures and normals', whole],
    ['with normals alone', withCorners('$1//$1')],
    ['with textures alone', withCorners('$1/$1')],
    ['with colours after each vertex, as from a scan', withCorners('$1').replace(/^v .*/gm, '$& 0.5 0.25 1')],
    [
      'with groups, materials, two spaces and CRLF',
      `mtllib a b.mtl\n${whole.replace(/^o .*/gm, 'g a b\nusemtl c\ns 1').replace(/^v /gm, 'v  ')}`.replaceAll(
        '\n',
        ' \r\n',
      ),
    ],
    [
      'with exponents',
      whole.replace(/-?\d+\.\d+(e-\d+)?/g, (number) => Number(number).toExponential(7).toUpperCase()),
    ],
    [
      'that counts back from its last vertex',
      whole.replace(/^f .*/gm, '').concat(
        whole
          .match(/^f .*/gm)
          .join('\n')
          .replace(/(\d+)\/\d+\/\d+/g, (_, i) => String(i - 89)),
      ),
    ],
  ])('%s', async (_, file) => {
    expect(difference(await ourEdges(file), theirs(file))).toBeLessThan(EXACT);
  });

  test('with lines, a pair of vertices to each', async () => {
    const file = `${whole}o wire\nv 0 5 0\nv 1 6 0\nv 2 5 1\nl 89 90\nl 90 91\n`;
    expect(difference(await ourEdges(file), theirs(file))).toBeLessThan(EXACT);
  });

  test("with quads has three's edges, but for the diagonals that three adds", async () => {
    const sides = theirs(CUBE).filter(([p, q]) => p.filter((value, axis) => value !== q[axis]).length === 1);
    expect(difference(await ourEdges(CUBE), sides)).toBeLessThan(EXACT);
  });
});

describe('STL', () => {
  const text: string = new STLExporter().parse(scene);
  const binary = (title: string, spare = 0) => {
    const bytes = Buffer.from(new STLExporter().parse(scene, { binary: true }).buffer);
    bytes.write(title, 'latin1');
    for (let at = 132; at < bytes.length; at += 50) bytes.writeUInt16LE(spare, at);
    return bytes;
  };

  test.each([
    ['as text', text],
    [
      'as text with exponents and CRLF',
      text
        .replace(/-?\d+\.\d+(e-\d+)?/g, (number) => Number(number).toExponential(6))
        .replaceAll('\n', '\r\n'),
    ],
    ['as text with no name and no indent', text.replaceAll(' exported', '').replaceAll('\t', '')],
    [
      'as text with two solids',
      text +
        new STLExporter().parse(knot()).replace(/vertex \S+/g, (x) => `vertex ${Number(x.slice(7)) - 4}`),
    ],
    ['in binary', binary('')],
    ['in binary with a title that begins "solid"', binary('solid part'.padEnd(80))],
    ['in binary with colours', binary('COLOR=\xff\x80\x00\xff', 0x7c1f)],
    ['in binary with bytes after its end', Buffer.concat([binary('part'), Buffer.alloc(2)])],
  ])('%s', async (_, file) => {
    const theirs = edgesIn(new Mesh(new STLLoader().parse(bufferOf(file))));
    expect(difference(await ourEdges(file), theirs)).toBeLessThan(EXACT);
  });
});

describe('MagicaVoxel', () => {
  /** Three arms of different lengths, so that no turn looks like another. three centres only a model of even size as MagicaVoxel does. */
  const model = (first: number) =>
    VOX.model(
      [4, 4, 2],
      [
        [0, 0, 0],
        [1, 0, 0],
        [2, 0, 0],
        [3, 0, 0],
        [0, 1, 0],
        [0, 2, 0],
        [0, 0, 1],
      ].map((cell, i) => [...cell, first + i]),
    );
  const palette = VOX.palette(...Array.from({ length: 255 }, (_, i) => [i, 255 - i, (7 * i) % 256]));

  /** Each cell has a face in three's scene, whose colour it takes. */
  function theirs(file: Uint8Array) {
    const { scene } = new VOXLoader().parse(bufferOf(file));
    scene.updateMatrixWorld(true);
    const { min } = new Box3().setFromObject(scene, true);
    const cells: Record<string, number> = {};
    scene.traverse(({ geometry, matrixWorld }) => {
      const { position, normal, color } = geometry?.attributes ?? {};
      for (let i = 0; i < (position?.count ?? 0); i += 4) {
        const at = (attribute, vertex: number) => new Vector3().fromBufferAttribute(attribute, vertex);
        const middle = at(position, i)
          .lerp(at(position, i + 2), 0.5)
          .addScaledVector(at(normal, i), -0.5);
        cells[middle.applyMatrix4(matrixWorld).sub(min).floor().toArray().join()] = new Color()
          .fromBufferAttribute(color, i)
          .getHex();
      }
    });
    return cells;
  }

  async function ours(file: Uint8Array) {
    const { voxels } = (await compileDocument('screen(backdrop: "a.vox")', new Map([['a.vox', file]])))
      .assets;
    const cellOf = (place: number) => [0, 8, 16].map((shift) => (place >> shift) & 255).join();
    return Object.fromEntries(
      Array.from({ length: voxels.length / 2 }, (_, i) => [cellOf(voxels[2 * i]), voxels[2 * i + 1]]),
    );
  }

  test('all 48 turns and mirrors, in a group that is turned too', async () => {
    const turns = Array.from({ length: 128 }, (_, byte) => byte).filter(
      (byte) => new Set([byte & 3, (byte >> 2) & 3, 3]).size === 3,
    );
    const nodes = turns.map((turn, i) =>
      VOX.transform(10 + i, 2 + (i % 2), {
        _r: String(turn),
        _t: `${7 * (i % 7)} ${-7 * Math.floor(i / 7)} ${i}`,
      }),
    );
    const tree = [
      VOX.transform(0, 1, { _r: '17', _t: '1 2 3' }),
      VOX.group(1, ...turns.map((_, i) => 10 + i)),
      VOX.shape(2, 0),
      VOX.shape(3, 1),
    ];
    const file = VOX.file(model(1), model(100), ...tree, ...nodes, palette);
    expect(Object.keys(theirs(file))).toHaveLength(48 * 7);
    expect(await ours(file)).toEqual(theirs(file));
  });

  test('all 255 colours of a file with no palette, in version 200', async () => {
    const cells = Array.from({ length: 255 }, (_, i) => [i % 16, i >> 4, 0, i + 1]);
    const file = VOX.file(VOX.model([16, 16, 2], cells), VOX.transform(0, 1), VOX.shape(1, 0));
    file.writeUInt32LE(200, 4);
    expect(await ours(file)).toEqual(theirs(file));
  });
});
