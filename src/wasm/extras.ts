import { delay, longDelay } from './delay';
import { stored } from './frames';
import { blocked } from './occlusion';
import { outline } from './outline';
import type { Extras } from './plan';
import { busiest, findRuns, SectionTests } from './sections';
import { stageFinely } from './staging';

export const EXTRAS: Extras = {
  delay,
  longDelay,
  blocked,
  stored,
  outline,
  findRuns,
  busiest,
  SectionTests,
  staging: stageFinely,
};
