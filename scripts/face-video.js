// Makes examples/face.webm: a head that looks about and sings, brighter where it is nearer. It needs ffmpeg.
// Run it with: node scripts/face-video.js
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const [SIDE, FRAMES, RATE] = [112, 128, 16];
const TAU = 2 * Math.PI;

/** The nearer of two distances, with a fillet of that width. A negative width gives the further. */
function blend(first, second, width) {
  const share = Math.min(Math.max(0.5 + (0.5 * (second - first)) / width, 0), 1);
  return second + (first - second) * share - width * share * (1 - share);
}

/** Roughly the distance from a head that faces +z. `open` is its mouth, from 0 to 1. */
function head(x, y, z, open) {
  const side = Math.abs(x);
  const ellipsoid = (cx, cy, cz, rx, ry, rz) =>
    (Math.hypot((side - cx) / rx, (y - cy) / ry, (z - cz) / rz) - 1) * Math.min(rx, ry, rz);
  const jaw = 0.07 * open;
  let d = blend(
    ellipsoid(0, 0.28, -0.05, 0.52, 0.56, 0.56),
    ellipsoid(0, -0.2 - jaw, 0.1, 0.37, 0.47, 0.39),
    0.12,
  );
  d = blend(d, ellipsoid(0, -0.56 - jaw, 0.33, 0.13, 0.1, 0.12), 0.08);
  d = blend(d, ellipsoid(0.25, -0.08, 0.33, 0.14, 0.12, 0.12), 0.08);
  d = blend(d, -ellipsoid(0.21, 0.13, 0.52, 0.15, 0.1, 0.26), -0.06);
  d = blend(d, ellipsoid(0, 0.02, 0.51, 0.045, 0.2, 0.09), 0.04);
  d = blend(d, ellipsoid(0, -0.12, 0.58, 0.08, 0.07, 0.1), 0.05);
  d = blend(d, ellipsoid(0, -0.35 - jaw / 2, 0.46, 0.16, 0.07 + jaw, 0.09), 0.03);
  d = blend(d, -ellipsoid(0, -0.35 - jaw / 2, 0.55, 0.14 - jaw / 2, 0.02 + jaw, 0.34), -0.02);
  return blend(d, ellipsoid(0.52, 0.06, -0.03, 0.06, 0.14, 0.08), 0.03);
}

function frame(phase) {
  const [turn, nod] = [0.55 * Math.sin(TAU * phase), 0.12 * Math.sin(2 * TAU * phase + 1)];
  const open = Math.sin(4 * TAU * phase + 1) ** 2 * (0.6 + 0.4 * Math.cos(2 * TAU * phase));
  const [turnCos, turnSin, nodCos, nodSin] = [Math.cos(turn), Math.sin(turn), Math.cos(nod), Math.sin(nod)];
  function distance(x, y, z) {
    const [across, toward] = [x * turnCos - z * turnSin, x * turnSin + z * turnCos];
    const neck = Math.hypot(x, z + 0.16) - 0.24 - Math.max(0, -0.7 - y) ** 2 * 5 + Math.max(0, y);
    return blend(head(across, y * nodCos + toward * nodSin, toward * nodCos - y * nodSin, open), neck, 0.05);
  }
  return Uint8Array.from({ length: SIDE * SIDE }, (_, i) => {
    const [x, y] = [(2 * (i % SIDE) + 1) / SIDE - 1, 1 - (2 * Math.floor(i / SIDE) + 1) / SIDE];
    let z = 0.75;
    for (let step = 1; step > 0.001 && z > -0.4; z -= step) step = 0.8 * distance(x, y, z);
    // In a hollow, a point in front of the surface is near some other part of it.
    const openness = Math.min(Math.max(distance(x, y + 0.04, z + 0.13) / 0.11, 0), 1);
    const light = (Math.max(z + 0.4, 0) / 1.1) ** 2 * (0.2 + 0.8 * openness);
    // A raster lifts by linear light, and a video is stored with a gamma.
    return 255 * Math.min(0.015 + light, 1) ** (1 / 2.2);
  });
}

const input = Buffer.concat(Array.from({ length: FRAMES }, (_, i) => frame(i / FRAMES)));
const args =
  `-v error -y -f rawvideo -pix_fmt gray -s ${SIDE}x${SIDE} -r ${RATE} -i - ` +
  '-c:v libvpx -crf 8 -b:v 90k -pix_fmt yuv420p -bitexact';
execFileSync(
  'ffmpeg',
  [...args.split(' '), fileURLToPath(new URL('../examples/face.webm', import.meta.url))],
  { input },
);
