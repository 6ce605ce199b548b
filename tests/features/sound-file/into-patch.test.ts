import { expect, it } from 'vitest';
import { compileDocument } from '../../../src/build/compile';
import { OpenDocument } from '../../../src/document/document';
import { OpenPatch } from '../../../src/document/patch';
import { formatTime } from '../../../src/features/sound-file/captions';
import { putInPatch } from '../../../src/features/sound-file/into-patch';
import { floatWav } from '../../formats/sound/files';

it.for(['a.wav', 'say "hi"\\\n “é”.wav'])('gives a patch %j once, in a line that compiles', async (name) => {
  const doc = new OpenDocument(new OpenPatch({ text: 'size = 1 // no line end', files: new Map() }));
  const file = new File([floatWav(8000, [[0, 1]]) as BlobPart], name);
  await putInPatch(file, doc);
  await putInPatch(file, doc);
  const { text, files } = doc.contents.value;
  expect(text.match(/^audio/gm)).toHaveLength(1);
  expect((await compileDocument(text, files)).view).toBe('time');
});

it('writes a time as the file’s length needs', () => {
  const times = [
    formatTime(0.0125, 0.02),
    formatTime(2.26, 4.5),
    formatTime(65.9, 600),
    formatTime(65, 4000),
    formatTime(3725, 4000),
  ];
  expect(times).toEqual(['0.013 s', '2.3 s', '1:05', '0:01:05', '1:02:05']);
});
