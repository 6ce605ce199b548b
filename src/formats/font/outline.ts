// The built-in outline font is Inter Bold. Its version is pinned, since links must go on drawing the same figure.
import cyrillic from '@fontsource/inter/files/inter-cyrillic-700-normal.woff2?inline';
import greek from '@fontsource/inter/files/inter-greek-700-normal.woff2?inline';
import latin from '@fontsource/inter/files/inter-latin-700-normal.woff2?inline';
import extended from '@fontsource/inter/files/inter-latin-ext-700-normal.woff2?inline';
import type { Font } from '../../library/drawing/font';
import { fromBase64 } from '../bytes';
import type { Reader } from '../reader';
import { faceIn } from './face';
import { fontOf } from './setting';

const bytesOf = (dataUrl: string): Uint8Array => fromBase64(dataUrl.split(',')[1]!);

export const readOutline: Reader<Font> = async () => ({
  contents: fontOf(
    await Promise.all([latin, extended, greek, cyrillic].map((subset) => faceIn(bytesOf(subset)))),
  ),
  warnings: [],
});
