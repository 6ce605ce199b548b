// Loading animations of two lengths, and playing them. FRAMES sets the shorter length.
import { compile, createEngine } from '../../dist/lib/index.js';
import { BLOCK, check, percentile, printTable, RATE, rounded } from './measure.js';

const SHORT = Number(process.env.FRAMES ?? 240);
const ROUNDS = 3;
const TAU = 2 * Math.PI;
const [MOONS, MOON, CORNERS] = [12, 0.1, 40];

/** Moons on a wheel that grows all through the animation, so every frame can be told from its lines. */
const wheelAt = (frame, count) => 0.5 + (0.4 * frame) / (count - 1);

const moonsAt = (frame, count) =>
  Array.from({ length: MOONS }, (_, i) => {
    const angle = TAU * (((5 * i + frame) % MOONS) / MOONS + (frame - count + 1) / 200);
    return [Math.cos(angle), Math.sin(angle)].map((part) => part * wheelAt(frame, count));
  });

function svgFiles(count) {
  const circles = (frame) =>
    moonsAt(frame, count).map(([x, y]) => `<circle cx="${x}" cy="${-y}" r="${MOON}"/>`);
  const drawing = (frame) => `<svg xmlns="http://www.w3.org/2000/svg">${circles(frame).join('')}</svg>`;
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i}.svg`, Buffer.from(drawing(i))]));
}

function ildaFiles(count) {
  const records = MOONS * (CORNERS + 1);
  const frames = Array.from({ length: count }, (_, frame) => {
    const bytes = Buffer.alloc(32 + 8 * records, 0xff).fill(0, 0, 32);
    bytes.write('ILDA\0\0\0\x05');
    bytes.writeUInt16BE(records, 24);
    moonsAt(frame, count).forEach(([x, y], moon) => {
      for (let corner = 0; corner <= CORNERS; corner++) {
        const [at, angle] = [32 + 8 * (moon * (CORNERS + 1) + corner), (TAU * corner) / CORNERS];
        bytes.writeInt16BE(Math.round(32_767 * (x + MOON * Math.cos(angle))), at);
        bytes.writeInt16BE(Math.round(32_767 * (y + MOON * Math.sin(angle))), at + 2);
        bytes[at + 4] = corner === 0 ? 0x40 : 0;
      }
    });
    return bytes;
  });
  return { 'a.ild': Buffer.concat(frames) };
}

/** Each lit sample of the first, a middle and the last frame must be on a moon of that frame. */
function playing(program, count) {
  const engine = createEngine({ sampleRate: RATE, fit: false });
  engine.load(program);
  for (const frame of [0, count >> 1, count - 1]) {
    engine.seek(frame / 10 + 0.02);
    const { x, y, brightness } = engine.render(RATE / 25);
    const gaps = Array.from(x, (_, i) =>
      Math.min(...moonsAt(frame, count).map(([p, q]) => Math.abs(Math.hypot(x[i] - p, y[i] - q) - MOON))),
    ).filter((_, i) => brightness[i] > 0);
    check(
      gaps.length > 0.9 * x.length && Math.max(...gaps) < 0.01,
      `Frame ${frame} of ${count} is not drawn.`,
    );
  }
  return engine;
}

async function load(name, filesFor, count) {
  // Bytes that have been read before would be remembered.
  const files = filesFor(count);
  const began = performance.now();
  const program = await compile(`frames("${name}", 50, fps: 10)`, { files });
  const seconds = (performance.now() - began) / 1000;
  return { seconds, engine: playing(program, count) };
}

function nanosecondsToPlay(engine) {
  const block = engine.render(BLOCK);
  const began = performance.now();
  for (let done = 0; done < 10 * RATE; done += BLOCK) engine.render(BLOCK, block);
  return (1e6 * (performance.now() - began)) / (10 * RATE);
}

export async function timeAnimations() {
  const rows = {};
  for (const [name, filesFor] of Object.entries({ '*.svg': svgFiles, 'a.ild': ildaFiles })) {
    // The first load also fetches and warms the code, which would flatter the ratio.
    const { engine } = await load(name, filesFor, SHORT);
    const times = [[], []];
    for (let round = 0; round < ROUNDS; round++)
      for (const [i, count] of [SHORT, 10 * SHORT].entries())
        times[i].push((await load(name, filesFor, count)).seconds);
    const [short, long] = times.map((each) => percentile(each, 0.5));
    rows[name] = {
      [`${SHORT} frames, s`]: rounded(short),
      [`${10 * SHORT} frames, s`]: rounded(long),
      ratio: rounded(long / short),
      'ns a sample': rounded(nanosecondsToPlay(engine)),
    };
  }
  printTable('From the bytes of an animation to a program', rows);
  for (const [name, { ratio }] of Object.entries(rows))
    check(ratio <= 12, `Ten times the frames of ${name} take ${ratio} times as long.`);
}
