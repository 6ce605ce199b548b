import { expect, test } from 'vitest';
import { filesNamed } from '../../src/formats/files';
import { GLTF_BUFFER, gltfOf } from './drawing/samples';

test('a patch keeps the buffer that its glTF names, whatever either is called, and no other', () => {
  const files = new Map([
    ['m/cube.json', new TextEncoder().encode(gltfOf('cube%20data'))],
    ['cube data', GLTF_BUFFER],
    ['stray.bin', GLTF_BUFFER],
  ]);
  expect([...filesNamed('model("m/cube.json")', files).keys()]).toEqual(['m/cube.json', 'cube data']);
  files.set('m/cube.json', Buffer.from(`\uFEFF${gltfOf('cube%20data')}`, 'utf16le'));
  expect([...filesNamed('model("m/cube.json")', files).keys()]).toEqual(['m/cube.json', 'cube data']);
});
