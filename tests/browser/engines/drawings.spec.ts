// The decoders that are loaded on demand, on the page as it is shipped.
import { Document } from '@gltf-transform/core';
import { CircleGeometry } from 'three';
import { encodeLink } from '../../../src/link';
import { emptied, plainWith, svgTable } from '../../formats/drawing/font-samples';
import { accessorIn, dracoOf, glbOf, packed } from '../../formats/drawing/gltf-samples';
import { svgOf } from '../../formats/drawing/samples';
import { test } from './fixtures';

function disc() {
  const [document, { attributes, index }] = [new Document(), new CircleGeometry(1, 48)];
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessorIn(document, 'VEC3', attributes.position.array))
    .setIndices(accessorIn(document, 'SCALAR', index.array));
  document
    .createScene()
    .addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  return document;
}

test('compressed models and colour fonts are drawn', async ({ tab, host }) => {
  const [rim, letter] = ['model("f", edges: "sharp")', 'text("\u200FA", font: "f")'];
  const kinds = [
    ['Draco', rim, await dracoOf(disc())],
    ['meshopt', rim, (await packed(await glbOf(disc()), '-cc'))['m.glb']],
    [
      'SVG glyphs',
      letter,
      plainWith({ ...emptied(), ...svgTable({ A: svgOf('<circle id="ID" r="30"/>') }, { gzip: true }) }),
    ],
  ] as const;
  // Each has a circle of its own size, so that none can pass for another.
  for (const [i, [kind, shape, bytes]] of kinds.entries()) {
    const radius = 0.4 + i / 5;
    await tab.driver.goto(
      `${host.url}#${await encodeLink({ text: `${shape} * ${radius}`, files: new Map([['f', bytes]]) })}`,
    );
    await test.step(kind, () => tab.showsCircle(radius));
  }
});
