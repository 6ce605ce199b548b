import { readdirSync, readFileSync } from 'node:fs';
import { SHOW } from '../formats/frames/ilda-files';
import { hasFfmpeg } from '../data';
import { TUNE } from '../formats/midi-files';
import { TAU, wavOf } from '../play';

/** The files beside the gallery's patches. */
export const GALLERY_FILES = Object.fromEntries(
  readdirSync('examples')
    .filter((name) => !/\.(xy|json)$/.test(name))
    .map((name) => [name, readFileSync(`examples/${name}`)]),
);

/** In Node a video is decoded by ffmpeg. */
export const canPlay = (text: string): boolean => hasFfmpeg || !text.includes('.webm"');

const SONG = wavOf(
  22_050,
  2205,
  (t) => 0.7 * Math.sin(TAU * 100 * t),
  (t) => 0.5 * Math.sin(TAU * 150 * t),
);

/** The files that the built-ins' examples and the manual name. */
export const EXAMPLE_FILES = {
  'logo.svg': GALLERY_FILES['compass.svg'],
  'emblem.svg': GALLERY_FILES['emblem.svg'],
  'house.obj': GALLERY_FILES['lighthouse.obj'],
  'robot.glb': GALLERY_FILES['robot.glb'],
  'photo.png': GALLERY_FILES['planet.png'],
  ...Object.fromEntries(
    [1, 2, 3, 4].map((step) => [
      `walk/${step}.svg`,
      Buffer.from(
        `<svg xmlns="http://www.w3.org/2000/svg"><circle cy="-6" r="2"/><path d="M${-step} 8L0 2L${step} 8M0 -3V1"/></svg>`,
      ),
    ]),
  ),
  'show.ild': SHOW,
  'clip.webm': GALLERY_FILES['face.webm'],
  'kit.xy': Buffer.from(
    'size = slider(0.8, 0, 1)\npetals(n) = polar(size * cos(n * tau * u), tau * u)\npetals(5)',
  ),
  'intro.xy': Buffer.from('freq = 110\nstar() |> rotate(beat * 15deg)'),
  'song.wav': SONG,
  'drums.wav': SONG,
  'song.mid': TUNE,
};
