// The command never destroys a file, and never loses a write without saying so.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { writeOutput } from '../../src/cli/output';
import { protectOriginals, readInputFor } from '../../src/cli/originals';
import { GLTF_BUFFER, gltfOf } from '../formats/drawing/samples';
import { floatWav } from '../formats/sound/files';
import { COMMAND } from './bowditch';

const LOGO = '<svg xmlns="http://www.w3.org/2000/svg"><circle r="9"/><image href="my%20photo.png"/></svg>';
const FILES: Record<string, string | Uint8Array> = {
  'logo.svg': LOGO,
  'my photo.png': 'a linked picture',
  'song.wav': floatWav(8000, [[0, 0.5, 1]]),
  'ring.xy': 'circle(440)',
  'uses.xy': 'svg("logo.svg") + model("m/cube.json") + audio("./song.wav")',
  'broken.xy': 'cirlce( \nspare = audio("song.wav")',
  'm/cube.json': JSON.stringify({ ...JSON.parse(gltfOf('../cube%20data')), images: [{ uri: 'skin.png' }] }),
  'm/skin.png': 'a texture',
  'cube data': GLTF_BUFFER,
  'box.obj': 'mtllib box.mtl\nv 0 0 0\nv 1 1 1\nl 1 2',
  'box.mtl': 'newmtl wood\nmap_Kd -s 2 2 2 wood.png',
  'wood.png': 'a texture',
  'ring.zip': zipSync({ 'patch.xy': strToU8('circle(440)') }),
};

let cwd: string;
const at = (name: string): string => `${cwd}/${name}`;

beforeEach(() => {
  cwd = fs.mkdtempSync(join(tmpdir(), 'bowditch-'));
  for (const [name, content] of Object.entries(FILES)) {
    fs.mkdirSync(dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  }
});
afterEach(() => fs.rmSync(cwd, { recursive: true }));

/** A line for the shell, in which `b` is the command. */
const shell = (line: string) =>
  spawnSync('bash', ['-c', `set -o pipefail; b() { "$0" "$COMMAND" "$@"; }; ${line}`, process.execPath], {
    cwd,
    env: { ...process.env, COMMAND },
    encoding: 'latin1',
  });

const contents = (folder = cwd): Record<string, string> =>
  Object.fromEntries(
    (fs.readdirSync(folder, { recursive: true }) as string[]).map((name) => [
      name,
      fs.statSync(join(folder, name)).isFile() ? fs.readFileSync(join(folder, name), 'latin1') : '',
    ]),
  );

const put = (name: string, text: string) => writeOutput(at(name), (write) => write(Buffer.from(text)));

describe.skipIf(process.platform !== 'linux')('on Linux', { timeout: 30_000 }, () => {
  test.each([
    ['b render logo.svg -o logo.svg', 'logo.svg: This is the input'],
    ['b render - -o song.wav < song.wav', 'This is the input'],
    ['b render song.wav -o - >> song.wav', '<stdout>: This is the input'],
    ['b render song.wav -o /dev/fd/3 3<> song.wav', 'This is the input'],
    [`b render -e 'svg("logo.svg")' -o logo.svg`, 'This is "logo.svg", which the patch'],
    ['b link broken.xy --bundle song.wav', 'This is "song.wav"'],
    ['b check ring.xy >> ring.xy', 'This is the input'],
    ['b unlink ring.zip --files new --bundle ring.zip', 'This is the input'],
    ['b unlink ring.zip --files new/er --bundle new/er/patch.xy', 'one of the files that --files writes'],
  ])('%s is refused, and changes nothing', (line, message) => {
    const before = contents();
    expect(shell(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(contents()).toEqual(before);
  });

  test.each([
    ['logo.svg', 'm/../logo.svg'],
    ['logo.svg', 'soft.svg'],
    ['soft.svg', 'logo.svg'],
    ['logo.svg', 'hard.svg'],
    ['logo.svg', 'here/here/logo.svg'],
    ['logo.svg', 'my photo.png'],
    ['here/uses.xy', 'hard.svg'],
    ['uses.xy', 'song.wav'],
    ['uses.xy', 'cube data'],
    ['uses.xy', 'm/skin.png'],
    ['box.obj', 'wood.png'],
  ])('with %s as the input, %s cannot be the output', async (input, output) => {
    fs.symlinkSync('logo.svg', at('soft.svg'));
    fs.linkSync(at('logo.svg'), at('hard.svg'));
    fs.symlinkSync('.', at('here'));
    await expect(readInputFor(at(output), at(input), undefined)).rejects.toThrow('would destroy it');
  });

  test('a copy, a namesake in another folder and a device may be written', async () => {
    fs.copyFileSync(at('logo.svg'), at('copy.svg'));
    fs.writeFileSync(at('skin.png'), 'an earlier render');
    for (const output of ['copy.svg', 'skin.png'])
      await expect(readInputFor(at(output), at('uses.xy'), undefined)).resolves.toHaveProperty('text');
    await expect(protectOriginals('/dev/null', '/dev/null')).resolves.toBeUndefined();
  });

  test('a read-only file is not replaced, even by root', async () => {
    fs.chmodSync(at('ring.xy'), 0o444);
    await expect(put('ring.xy', 'new')).rejects.toThrow('ring.xy: Cannot write this file: it is read-only.');
    expect(contents()['ring.xy']).toBe(FILES['ring.xy']);
  });

  test.each([0o600, 0o666, 0o750])('a replaced file keeps the mode %i and its owner', async (mode) => {
    fs.chmodSync(at('ring.xy'), mode);
    if (process.getuid!() === 0) fs.chownSync(at('ring.xy'), 1234, 5678);
    const { uid, gid } = fs.statSync(at('ring.xy'));
    await put('ring.xy', 'new');
    expect(fs.statSync(at('ring.xy'))).toMatchObject({
      mode: fs.constants.S_IFREG | mode,
      uid,
      gid,
      size: 3,
    });
  });

  test('a symbolic link stays one, whether or not its file exists yet', async () => {
    for (const target of ['ring.xy', 'later.xy']) {
      fs.symlinkSync(`../${target}`, at(`m/${target}`));
      await put(`m/${target}`, 'new');
      expect([fs.readlinkSync(at(`m/${target}`)), contents()[target]]).toEqual([`../${target}`, 'new']);
    }
    fs.symlinkSync('loop', at('loop'));
    await expect(put('loop', 'new')).rejects.toThrow('too many symbolic links');
  });

  test('a name may be as long as the disk allows, and one with a slash at its end is a folder', async () => {
    await put('n'.repeat(255), 'new');
    expect(contents()['n'.repeat(255)]).toBe('new');
    await expect(put('out/', 'new')).rejects.toThrow('it is a folder');
  });

  test('a named pipe stays one, and gets in order what was written by position', async () => {
    execFileSync('mkfifo', [at('pipe')]);
    const reading = fs.promises.readFile(at('pipe'), 'utf8');
    await writeOutput(at('pipe'), async (write) => {
      await write(Buffer.from('....body'), 0);
      await write(Buffer.from('head'), 0);
    });
    expect([await reading, fs.statSync(at('pipe')).isFIFO()]).toEqual(['headbody', true]);
  });

  test('/dev/stdout adds to a file that the shell opened for appending', () => {
    expect(shell('echo kept > log; b render song.wav -o /dev/stdout >> log').status).toBe(0);
    expect(contents().log).toMatch(/^kept\nRIFF/);
  });

  test.each([
    'check ring.xy --json',
    'check ring.xy',
    'render song.wav -o -',
    'link ring.xy',
    'link ring.xy --bundle /dev/full',
    'unlink ring.zip',
    'serve --port 0',
    'render --help',
    '--version',
  ])('%s reports its failure on a full disk', (line) => {
    expect(shell(`b ${line} > /dev/full`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^\S+: Cannot write this file: no space left on device\.\n$/),
    });
  });

  // The limit is 1,024 bytes, so the system takes a part of the write that passes it.
  test.each([
    'b render ring.xy -o song.wav',
    'b unlink big.zip --files a/b',
    'b unlink big.zip > log; s=$?; rm log; exit $s',
  ])('a disk that fills midway is reported, and the old files stay: %s', (line) => {
    fs.writeFileSync(at('big.zip'), zipSync({ 'patch.xy': strToU8('circle(440)\n'.repeat(200)) }));
    const before = contents();
    expect(shell(`ulimit -f 1; ${line}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('file too large'),
    });
    expect(contents()).toEqual(before);
  });

  test.each(['render ring.xy -o -', 'check ring.xy --json'])('a closed pipe is no failure: %s', (line) => {
    expect(shell(`b ${line} | true`)).toMatchObject({ status: 0, stderr: '' });
  });

  test('unlink --files gives a folder that draws as the first did, whatever its files are named', () => {
    fs.writeFileSync(at('.a:b'), FILES['logo.svg']!);
    fs.appendFileSync(at('uses.xy'), ' + svg(".a:b")');
    const render = 'b render --seconds 0.05';
    const { status, stderr } = shell(
      `b link uses.xy | b unlink - --files out && ${render} uses.xy -o 1.wav && ${render} out/patch.xy -o 2.wav`,
    );
    expect([status, stderr]).toEqual([0, expect.stringContaining('".a:b" is not safe as a name')]);
    expect(Object.keys(contents(at('out'))).sort()).toEqual([
      '%%.a%3Ab',
      'cube data',
      'logo.svg',
      'm',
      'm/cube.json',
      'patch.xy',
      'song.wav',
    ]);
    expect(contents()['2.wav']).toBe(contents()['1.wav']);
  });

  test('unlink --files keeps the buffer beside a .glb, though the patch has a mistake, and nothing else', () => {
    const json = strToU8(gltfOf('cube.dat'));
    const head = new Uint8Array(
      Uint32Array.of(0x46546c67, 2, 20 + json.length, json.length, 0x4e4f534a).buffer,
    );
    const files = { 'a.glb': Buffer.concat([head, json]), 'cube.dat': GLTF_BUFFER, 'stray.bin': GLTF_BUFFER };
    fs.writeFileSync(at('a.zip'), zipSync({ 'patch.xy': strToU8('modle("a.glb")'), ...files }));
    expect(shell('b unlink a.zip --files out').status).toBe(0);
    expect(fs.readdirSync(at('out')).sort()).toEqual(['a.glb', 'cube.dat', 'patch.xy']);
  });
});
