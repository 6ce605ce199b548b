// A user's program, for tests/package.test.ts to check against the built declarations.
import { compile, createEngine } from 'bowditch';
import { Scope } from 'bowditch/scope';

const engine = createEngine({ sampleRate: 48_000 });
engine.load(await compile('circle(440)'));
new Scope(document.createElement('canvas'), { persistence: 0.03 }).feed(engine.render(480), 48_000);

// @ts-expect-error A rate is a number.
createEngine({ sampleRate: '48000' });
