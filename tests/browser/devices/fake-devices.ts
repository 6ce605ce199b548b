import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Page } from '@playwright/test';
import { LEFT, RIGHT, toneFile } from '../../features/devices/tones';
import { RATE, test as base } from '../page/playground';
import type { Stereo } from '../page/probe';

/** Lets a test inspect the page's media devices, and make them fail. */
interface FakeDevices {
  /** Every input that the page has been given. */
  tracks: MediaStreamTrack[];
  /** The name of the error that later requests for an input fail with. */
  fault?: string;
  /** Removes the devices whose label contains this text from the list, and puts all others back. */
  unplug(label?: string): void;
}

declare global {
  var fakeDevices: FakeDevices;
}

export function installFakeDevices(): void {
  const { mediaDevices } = navigator;
  const { getUserMedia, enumerateDevices } = MediaDevices.prototype;
  let gone: string | undefined;
  globalThis.fakeDevices = {
    tracks: [],
    unplug(label) {
      gone = label;
      for (const track of fakeDevices.tracks) {
        if (label && track.label.includes(label) && track.readyState === 'live') {
          track.stop();
          track.dispatchEvent(new Event('ended'));
        }
      }
      mediaDevices.dispatchEvent(new Event('devicechange'));
    },
  };
  mediaDevices.enumerateDevices = async () =>
    (await enumerateDevices.call(mediaDevices)).filter(({ label }) => !gone || !label.includes(gone));
  mediaDevices.getUserMedia = async (constraints) => {
    if (fakeDevices.fault) throw new DOMException('On purpose.', fakeDevices.fault);
    const stream = await getUserMedia.call(mediaDevices, constraints);
    fakeDevices.tracks.push(...stream.getTracks());
    return stream;
  };
}

export const deviceStatus = (page: Page) => page.getByRole('status', { name: 'Devices', exact: true });

/** The amplitudes of the left tone in X and in Y, and then of the right tone, to two places. */
export function tones({ x, y }: Stereo): number[] {
  return [LEFT, RIGHT].flatMap(({ hertz }) =>
    [x, y].map((samples) => {
      const along = (wave: (angle: number) => number): number =>
        samples.reduce((sum, value, n) => sum + value * wave((2 * Math.PI * hertz * n) / RATE), 0);
      return Math.round((200 * Math.hypot(along(Math.cos), along(Math.sin))) / samples.length) / 100;
    }),
  );
}

export const test = base.extend({
  launchOptions: async ({ launchOptions: { executablePath, args } }, use) => {
    const path = join(mkdtempSync(join(tmpdir(), 'bowditch-')), 'tones.wav');
    writeFileSync(path, toneFile());
    const fakes = [
      '--use-fake-ui-for-media-stream',
      '--use-fake-device-for-media-stream',
      `--use-file-for-fake-audio-capture=${path}`,
    ];
    await use({ executablePath, args: [...args, ...fakes] });
    rmSync(dirname(path), { recursive: true });
  },
  permissions: ['clipboard-read', 'clipboard-write', 'microphone'],
  // Tall enough for the status lines, the panel and the code. It is narrow, so that the screen is small and quick to draw.
  viewport: { width: 720, height: 700 },
  playground: async ({ page, playground }, use) => {
    await page.addInitScript(installFakeDevices);
    await use(playground);
  },
});
