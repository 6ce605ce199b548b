import { spawnSync } from 'node:child_process';
import { expect } from '@playwright/test';
import { encodeLink } from '../../../src/link';
import { hasFfmpeg } from '../../data';
import { without } from '../../formats/picture/samples';
import { test } from './fixtures';

/** A white disc on black. In a second frame it would be half as wide. */
const discAs = (options: string, radius: number): Buffer =>
  spawnSync(
    'ffmpeg',
    `-v error -f lavfi -i color=s=100x100,format=gray,geq=255*lt(hypot(X-49.5\\,Y-49.5)\\,${50 * radius}/(N+1)) ${options} -`.split(
      ' ',
    ),
  ).stdout;

const KINDS = {
  'PNG of 1 bit': '-frames 1 -c png -pix_fmt monob -f image2pipe',
  'JPEG with no Huffman tables': '-frames 1 -c mjpeg -huffman default -pix_fmt yuvj420p -f image2pipe',
  WebP: '-frames 1 -c libwebp -f image2pipe',
  'GIF that moves': '-frames 2 -f gif',
};

test('each of the picture decoders loads and draws', async ({ tab, host }) => {
  test.skip(!hasFfmpeg, 'It needs ffmpeg.');
  for (const [i, [kind, options]] of Object.entries(KINDS).entries()) {
    // Each has a circle of its own size, so that none can pass for another.
    const radius = 0.4 + i / 8;
    const file = discAs(options, radius);
    const files = new Map([['a', kind.startsWith('JPEG') ? without(0xc4, file) : file]]);
    await tab.driver.goto(`${host.url}#${await encodeLink({ text: 'image("a")', files })}`);
    await test.step(kind, () => tab.showsCircle(radius));
  }
  await expect.poll(() => tab.text('body')).toContain('only its first frame is drawn');
});
