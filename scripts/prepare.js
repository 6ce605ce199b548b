// npm runs this after installing a checkout's dependencies, and it is the only script that it is sure to run
// for a git URL. That needs a build. `npm ci` does not, since whoever runs it builds or tests next.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const needsBuild = process.env.npm_command !== 'ci' && !existsSync('dist/types');
execSync(`npm run ${needsBuild ? 'build' : 'grammar'}`, { stdio: 'inherit' });
