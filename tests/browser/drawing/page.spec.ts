import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import { CUBE, GLTF_BUFFER, gltfOf, svgOf } from '../../formats/drawing/samples';
import { PICTURES } from '../../formats/picture/samples';
import { test } from '../page/playground';
import { Tab } from '../storage/tab';

const reach = (samples: number[]) => Math.max(...samples.map(Math.abs));

test('a dropped file gets a line that draws it, and is still there after a reload', async ({
  page,
  playground,
}) => {
  const tab = new Tab(page);
  await playground.open();
  await playground.write('');
  await tab.drop({
    'bar.svg': svgOf('<rect width="80" height="20"/><script>document.title = "ran"</script>'),
  });
  await tab.shows('svg("bar.svg")');
  const expectBar = () =>
    expect
      .poll(async () => Object.values(await playground.next('drawn')).map((axis) => reach(axis).toFixed(2)))
      .toEqual(['1.00', '0.25']);
  await expectBar();
  await expect
    .poll(async () => (await tab.records('history')).length + (await tab.records('files')).length)
    .toBeGreaterThan(1);
  await page.reload();
  await expectBar();
  await expect(page).not.toHaveTitle('ran');
});

test('each kind of file is read in the page', async ({ page, playground }) => {
  const tab = new Tab(page);
  await playground.open();
  const kinds = [
    [
      { 'c.gltf': gltfOf('c.bin'), 'c.bin': GLTF_BUFFER, 'wood.png': readFileSync('examples/planet.png') },
      /^model\("c.gltf"\)[^"]*"y"[^"]*"x"\)$/,
    ],
    [
      {
        'z.svg': gzipSync(
          svgOf('<style>g:has(rect){fill:oklch(60% .2 30)}</style><g><rect width="5em" height="9"/></g>'),
        ),
      },
      'svg("z.svg")',
    ],
    [{ 'p.png': readFileSync('examples/planet.png') }, 'image("p.png")'],
    [
      { 'f.woff2': readFileSync('node_modules/katex/dist/fonts/KaTeX_Main-Bold.woff2') },
      'text("Hello", font: "f.woff2")',
    ],
  ] as const;
  for (const [files, line] of kinds) {
    await playground.write('');
    await expect.poll(async () => reach((await playground.next('drawn')).x)).toBe(0);
    await tab.drop(files);
    await tab.shows(line);
    await expect.poll(async () => reach((await playground.next('drawn')).x)).toBeGreaterThan(0.5);
  }
  await playground.choose('Lighthouse');
  await expect.poll(async () => reach((await playground.next('drawn')).y)).toBeGreaterThan(0.7);
  await expect(playground.problems).toBeEmpty();
});

test("the gallery's robot is posed in the page and in the worklet", async ({ playground }) => {
  await playground.open();
  await playground.choose('Stroll');
  await expect(playground.problems).toBeEmpty();
  await playground.play();
  // It reaches far to the left only while it waves, in the third second of its file.
  const left = async (tap: 'drawn' | 'played') => -Math.min(...(await playground.next(tap)).x);
  await playground.write('model("robot.glb", time: 2.8)');
  await expect.poll(() => left('played')).toBeGreaterThan(0.5);
  await expect.poll(() => left('drawn')).toBeGreaterThan(0.5);
  await playground.write('model("robot.glb", time: 0.25)');
  await expect.poll(async () => Math.abs((await left('played')) - 0.2)).toBeLessThan(0.1);
});

test('a large file shows its progress, and an error in it gives the line while the sound goes on', async ({
  page,
  playground,
}) => {
  await playground.open();
  await playground.write('circle(440) * 0.5');
  await playground.play();
  await playground.problems.evaluate((line) => {
    const note = () =>
      (line.dataset.seen += `${line.textContent}${line.querySelector('progress')?.value ?? ''};`);
    new MutationObserver(note).observe(line, { childList: true, subtree: true, attributeFilter: ['value'] });
  });
  await new Tab(page).drop({ 'bad.obj': `${CUBE}${'v 1 2 3\n'.repeat(1_000_000)}f 1 2 2000000\n` });
  await expect(playground.problems).toContainText(
    'bad.obj:1000015: This face uses vertex 2000000, but the file has 1000008.',
  );
  await expect(playground.problems).toHaveAttribute('data-seen', /Reading bad.obj 0\.\d/);
  expect(reach((await playground.next('played')).x)).toBeCloseTo(0.5, 2);
});

test('an example whose file loads slowly does not replace one that was chosen after it', async ({
  page,
  playground,
}) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/lighthouse*.obj', (route) => held.then(() => route.continue()));
  await playground.open();
  await playground.button('Gallery').click();
  await playground.button('Lighthouse').click();
  await playground.button('Fifth').click();
  await expect(playground.button('Fifth')).toHaveAttribute('aria-current', 'true');

  const arrival = page.waitForEvent('requestfinished', (request) => request.url().endsWith('.obj'));
  release();
  await arrival;
  await playground.next('drawn', 0.5);
  await expect(playground.button('Fifth')).toHaveAttribute('aria-current', 'true');
});

test('each dropped file is recognised by its contents, and one that cannot be read changes nothing', async ({
  page,
  playground,
}) => {
  const tab = new Tab(page);
  await playground.open();
  const lines = [
    [{ 'a.webp': PICTURES['cwebp-lossy.webp'] }, 'image("a.webp")'],
    [{ download: PICTURES['gifsicle-offset.gif'] }, 'image("download")'],
    [{ 'a.svgz': gzipSync(svgOf('<rect width="8" height="2"/>')) }, 'svg("a.svgz")'],
    [
      { 'c.obj': CUBE, 'c.mtl': 'newmtl wood', 'wood.tga': Buffer.alloc(40) },
      /^model\("c.obj"\)[^"]*"y"[^"]*"x"\)$/,
    ],
    [{ sum: 'g = v + 1\nv = 0.5' }, 'g = v + 1v = 0.5'],
  ] as const;
  for (const [files, line] of lines) {
    await playground.write('');
    await tab.drop(files);
    await tab.shows(line);
  }

  const heic = Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic');
  const refusals = [
    [{ 'a.heic': heic }, 'a.heic: This is a HEIC picture, which cannot be read. Export it as PNG or JPEG.'],
    [{ 'a.riv': Buffer.from('RIVE\x07\0\0\0') }, 'a.riv: This is a Rive animation'],
    [{ 'b.svg': '<!DOCTYPE html><html></html>' }, 'b.svg: This is a web page'],
    [{ 'a.flp': Buffer.from('FLhd\x06\0\0\0') }, 'a.flp: This is a music project'],
    [{ 'b.heic': heic, 'c.heic': heic }, 'b.heic and c.heic: This is a HEIC picture'],
  ] as const;
  for (const [files, message] of refusals) {
    await tab.drop(files);
    await expect(tab.toast).toContainText(message);
  }
  await tab.shows('g = v + 1v = 0.5');

  await playground.write('image("a.heic")');
  await tab.drop({ 'a.heic': heic });
  await expect(playground.problems).toContainText('a.heic: This is a HEIC picture');
});
