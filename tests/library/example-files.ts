import { readdirSync, readFileSync } from 'node:fs';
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
  'house.obj': GALLERY_FILES['lighthouse.obj'],
  'photo.png': GALLERY_FILES['planet.png'],
  'clip.webm': GALLERY_FILES['face.webm'],
  'kit.xy': Buffer.from(
    'size = slider(0.8, 0, 1)\npetals(n) = polar(size * cos(n * tau * u), tau * u)\npetals(5)',
  ),
  'intro.xy': Buffer.from('freq = 110\nstar() |> rotate(beat * 15deg)'),
  'song.wav': SONG,
  'drums.wav': SONG,
  'song.mid': TUNE,
};
