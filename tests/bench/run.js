// npm run bench, or for some parts alone: npm run bench -- samples refusals
import { cpus } from 'node:os';
import { timeAnimations } from './animations.js';
import { timeCompiling } from './compiling.js';
import { timeDrawings } from './drawings.js';
import { weighExports } from './export-memory.js';
import { FAUST_VERSION } from './peers/faust.js';
import { timeGallery } from './gallery.js';
import { weighGarbage } from './garbage.js';
import { timeHiding } from './hiding.js';
import { check } from './measure.js';
import { timeModels } from './models.js';
import { timeMusic } from './music.js';
import { renderNight } from './night.js';
import { timeRefusals } from './refusals.js';
import { timeSamples } from './samples.js';
import { timeTracks } from './tracks.js';

const PARTS = {
  samples: timeSamples,
  music: timeMusic,
  tracks: timeTracks,
  gallery: timeGallery,
  drawings: timeDrawings,
  models: timeModels,
  animations: timeAnimations,
  hiding: timeHiding,
  compiling: timeCompiling,
  refusals: timeRefusals,
  garbage: weighGarbage,
  exports: weighExports,
  night: renderNight,
};
const chosen = process.argv.slice(2);
for (const name of chosen)
  check(name in PARTS, `There is no part "${name}". There are: ${Object.keys(PARTS).join(', ')}.`);

console.log(`${cpus()[0].model}, ${cpus().length} cores; Node ${process.version}; Faust ${FAUST_VERSION}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) await PARTS[name]();
