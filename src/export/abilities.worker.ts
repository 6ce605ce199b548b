// Reports, unasked, what a worker has for exporting pictures.
import { type Abilities, findSoundEncoders, hasVideoEncoder, hasWebgl } from './abilities';

void findSoundEncoders().then((sound) =>
  self.postMessage({ ...sound, webgl: hasWebgl(), video: hasVideoEncoder() } satisfies Abilities),
);
