import { encodeLink } from '../../../src/link';
import { hasFfmpeg } from '../../data';
import { madeBy } from '../../formats/sound/files';
import { NO_FFMPEG } from '../export/ffmpeg';
import { test } from './fixtures';

test.skip(!hasFfmpeg, NO_FFMPEG);

test('a long video shows the frame of its time, on the page and in an embed', async ({ tab, host }) => {
  // A disc, which is twice as large in frame 270 alone.
  const disc = "geq=lum='255*lt(hypot(X-47.5,Y-47.5),if(eq(N,270),28.8,14.4))':cb=128:cr=128";
  const video = madeBy(
    `ffmpeg -f lavfi -i color=s=96x96:r=25:d=12 -vf "${disc}" -c:v libvpx -g 100 out.webm`,
    {},
  );
  const link = await encodeLink({
    text: 'image("v.webm", time: 10.82)',
    files: new Map([['v.webm', video]]),
  });
  await tab.driver.goto(`${host.url}#${link}`);
  await tab.showsCircle(0.6);
  await tab.play();
  await tab.showsCircle(0.6);
  await tab.driver.goto(`${host.url}embed.html#${link}`);
  await tab.showsCircle(0.6, 'canvas[role=img]');
});
