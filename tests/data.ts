import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = resolve(process.env.BOWDITCH_DATA ?? join(import.meta.dirname, '../../shared/data'));

/** The folder of other people's test files, which are not ours to keep. Without it their tests skip. */
export const publicData = existsSync(folder) ? folder : undefined;

export const hasFfmpeg = spawnSync('ffprobe', ['-version']).status === 0;
