import type { Format } from '../../export/plan';

export const ABOUT: Readonly<Record<Format, { readonly name: string; readonly use: string }>> = {
  mp4: { name: 'MP4', use: 'Video with sound, for posting and for editors.' },
  webm: { name: 'WebM', use: 'Video with sound, for the web.' },
  gif: { name: 'GIF', use: 'A silent loop that plays anywhere.' },
  png: {
    name: 'PNG',
    use: 'A still picture. A patch goes inside it: drop the picture on this page to play it again.',
  },
  wav: { name: 'WAV', use: 'The signal itself, sample for sample, for a real oscilloscope or a mix.' },
  svg: { name: 'SVG', use: 'The beam’s path as lines on a 200 mm square, for a pen plotter.' },
  ild: {
    name: 'ILDA',
    use: 'Frames for a laser projector. A still or slow beam is a hazard there: check it in your player first.',
  },
};

export const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

export function bytes(size: number): string {
  const [unit, scale] = size >= 1e9 ? ['GB', 1e9] : size >= 1e6 ? ['MB', 1e6] : ['kB', 1e3];
  return `${(size / scale).toFixed(size < 10 * scale ? 1 : 0)} ${unit}`;
}
