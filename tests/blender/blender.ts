// Real headless Blender, with the add-on, against the built product. BLENDER names the program, if it is not on the path.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';
import { expectDrawn, watchBeam } from '../browser/serve/beam';
import { test as base } from '../browser/storage/tab';
import { serveBlender } from '../cli/blender';
import { bowditch } from '../cli/bowditch';
import { litSegments, mismatch, type Segment } from '../segments';

const SCRIPT = fileURLToPath(new URL('scene.py', import.meta.url));

interface Blender {
  /** Runs Python among the names of scene.py, and gives what that sets `answer` to. */
  run<Answer>(code: string): Promise<Answer>;
  /** Goes to a frame, and gives Blender's own projection of it. */
  show(frame: number): Promise<Segment[]>;
  kill(): void;
}

const test = base.extend<{ blender: Blender }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  blender: async ({}, use, info) => {
    // So that the add-on is not installed among the user's own.
    const scripts = info.outputPath('scripts');
    mkdirSync(scripts);
    const child = spawn(process.env.BLENDER ?? 'blender', ['-b', '--factory-startup', '-P', SCRIPT], {
      env: { ...process.env, BLENDER_USER_SCRIPTS: scripts },
    });
    await once(child, 'spawn').catch((cause) => {
      throw new Error('This test needs Blender. Install it, or set BLENDER to it.', { cause });
    });
    let errors = '';
    child.stderr.on('data', (text) => (errors += text));
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    const run = async (code: string) => {
      child.stdin.write(`${JSON.stringify(code)}\n`);
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        if (!line.value.startsWith('REPLY ')) continue;
        const { answer, error } = JSON.parse(line.value.slice('REPLY '.length));
        if (error) throw new Error(error);
        return answer;
      }
      throw new Error(`Blender has ended. ${errors}`);
    };
    const kill = () => child.kill('SIGKILL');
    await use({ run, kill, show: (frame) => run(`scene.frame_set(${frame}); answer = projection()`) });
    kill();
    expect(errors).not.toContain('Traceback');
  },
});

const report = (what: string, apart: number) =>
  console.log(`    ${what}: ${apart.toFixed(4)} from Blender's projection`);

/** Each is set on top of those before it. */
const CAMERAS = {
  shifted: 'camera.data.shift_x, camera.data.shift_y = 0.1, -0.05',
  upright: 'scene.render.resolution_x, scene.render.resolution_y = 1080, 1440',
  'with wide pixels': 'scene.render.pixel_aspect_x = 2',
  'fitted vertically': 'camera.data.sensor_fit, camera.data.sensor_height = "VERTICAL", 20',
  'fitted horizontally': 'camera.data.sensor_fit, camera.data.sensor_width = "HORIZONTAL", 50',
  scaled: 'camera.scale = (2, 2, 2)',
  orthographic: 'camera.data.type, camera.data.ortho_scale = "ORTHO", 11',
  'with a near far plane': 'camera.data.clip_end = 11',
};

test('the page draws what the camera sees, live', async ({ blender, newTab }) => {
  console.log(`    Blender ${await blender.run('answer = bpy.app.version_string')}`);
  let server = await serveBlender();
  try {
    const tab = await newTab({ url: server.url, prepare: watchBeam });
    const { page } = tab;
    const status = page.getByRole('status', { name: 'Blender' });
    await tab.type('blender(10)');
    await tab.button('Play').click();
    await blender.run(`scene.bowditch_port = ${server.blenderPort}; bpy.ops.bowditch.connect()`);
    await expectDrawn(page, await blender.run('answer = projection()'));
    for (const frame of [4, 8, 12])
      report(`Frame ${frame}`, await expectDrawn(page, await blender.show(frame)));
    for (const [name, change] of Object.entries(CAMERAS))
      report(
        `Camera ${name}`,
        await expectDrawn(page, await blender.run(`${change}; answer = projection()`)),
      );

    const last = await blender.show(6);
    await expectDrawn(page, last);
    await blender.run('bpy.ops.bowditch.disconnect()');
    await expect(status).toContainText('Blender has gone');
    const unsent = await blender.show(1);
    await expectDrawn(page, last);
    await blender.run('bpy.ops.bowditch.connect()');
    await expectDrawn(page, unsent);

    await server.stop();
    const meanwhile = await blender.show(10);
    server = await serveBlender([], server);
    await expectDrawn(page, meanwhile);

    blender.kill();
    await expect(status).toContainText('Blender has gone');
    await expectDrawn(page, meanwhile);
  } finally {
    await server.stop();
  }
});

/** The lit strokes of one slow cycle of a frame, from the command. */
function rendered(path: string, time: number, cwd: string): Segment[] {
  const patch = `freq = 5; frames("${path}", time: ${time})`;
  const options = ['--channels', 'xyz', '--bits', '32', '--seconds', '0.21'];
  const { status, stderr } = bowditch(['render', '-e', patch, '-o', 'frame.wav', ...options], { cwd });
  expect(status, stderr).toBe(0);
  const wav = readFileSync(`${cwd}/frame.wav`);
  const data = wav.indexOf('data') + 8;
  const [x, y, brightness] = [0, 4, 8].map((offset) =>
    Array.from({ length: wav.readUInt32LE(data - 4) / 12 }, (_, i) =>
      wav.readFloatLE(data + 12 * i + offset),
    ),
  );
  return litSegments({ x, y, brightness });
}

test('the command draws a baked file as the camera saw it', async ({ blender }, info) => {
  const bake = `bpy.ops.bowditch.bake(filepath=${JSON.stringify(info.outputPath('scene.gpla'))})`;
  for (const changes of [[], Object.values(CAMERAS)]) {
    await blender.run([...changes, 'scene.frame_set(3)', bake].join('\n'));
    expect(await blender.run('answer = scene.frame_current')).toBe(3);
    for (const frame of [1, 5, 12]) {
      const apart = mismatch(
        rendered('scene.gpla', (frame - 0.5) / 24, info.outputPath()),
        await blender.show(frame),
      );
      report(`Baked frame ${frame}`, apart);
      expect(apart).toBeLessThan(0.01);
    }
  }

  const baked = readFileSync(info.outputPath('scene.gpla'));
  await expect(blender.run(`scene.camera = None; ${bake}`)).rejects.toThrow('The scene has no camera.');
  expect(readFileSync(info.outputPath('scene.gpla'))).toEqual(baked);
});

test("a file with the format's own focal length has the default camera's frame at ±0.9", async ({
  blender,
}, info) => {
  await blender.show(12);
  writeFileSync(
    info.outputPath('plain.gpla'),
    await blender.run<string>('answer = json.dumps({"frames": [plain_frame()]})'),
  );
  const apart = mismatch(
    rendered('plain.gpla', 0, info.outputPath()),
    await blender.run('answer = projection(0.9)'),
  );
  report('A plain file', apart);
  expect(apart).toBeLessThan(0.01);
});

test('a scene that is opened is sent', async ({ blender, newTab }, info) => {
  const server = await serveBlender();
  try {
    const tab = await newTab({ url: server.url, prepare: watchBeam });
    await tab.type('blender(10)');
    await tab.button('Play').click();
    const path = JSON.stringify(info.outputPath('saved.blend'));
    const saved = await blender.show(12);
    await blender.run(`bpy.ops.wm.save_as_mainfile(filepath=${path})`);
    await blender.run(`scene.bowditch_port = ${server.blenderPort}; bpy.ops.bowditch.connect()`);
    await expectDrawn(tab.page, await blender.show(1));
    await blender.run(`bpy.ops.wm.open_mainfile(filepath=${path})`);
    await expectDrawn(tab.page, saved);
  } finally {
    await server.stop();
  }
});

test('Blender goes on while the server reads nothing', async ({ blender }) => {
  const deaf = createServer({ pauseOnConnect: true }, (socket) => socket.unref()).listen(0, '127.0.0.1');
  await once(deaf, 'listening');
  try {
    // With no time limit, a Blender that waited for the server would wait for ever.
    await blender.run(
      `bowditch.TIMEOUT = None; scene.bowditch_port = ${(deaf.address() as AddressInfo).port}`,
    );
    await blender.run(
      'STROKES = [([(i / 100, 0, 0) for i in range(100)], False)] * 1000; add_drawing("Large")',
    );
    await blender.run('bpy.ops.bowditch.connect()');
    await expect.poll(() => blender.run('answer = bowditch.sender.connected')).toBe(true);
    for (let frame = 1; frame <= 12; frame++) await blender.run(`scene.frame_set(${frame})`);
    expect(await blender.run('answer = len(bowditch.sender.line)')).toBeGreaterThan(3e6);
    await blender.run('bpy.ops.preferences.addon_disable(module="bowditch")');
  } finally {
    deaf.close();
  }
});
