// Makes the animated logo in examples/. Run it with: node scripts/example-emblem.js
import { writeFileSync } from 'node:fs';

/** The file lasts for four bars at 120 beats a minute. */
const SECONDS = 8;
const LOOP = `dur="${SECONDS}s" repeatCount="indefinite"`;
const [PIECES, POSES] = [18, 12];
const short = (value) => Number(value.toFixed(1));
const keyTimes = (seconds) =>
  `keyTimes="${seconds.map((each) => Number((each / SECONDS).toFixed(4))).join(';')}"`;

/** The figure that a fifth draws, as Bézier curves that have its places and its speeds at their ends. */
function curve(phase) {
  const step = (2 * Math.PI) / PIECES;
  const near = (piece, side) => {
    const [angle, reach] = [piece * step, (side * step) / 2.85];
    const x = Math.sin(3 * angle + phase) + 3 * reach * Math.cos(3 * angle + phase);
    const y = Math.sin(2 * angle) + 2 * reach * Math.cos(2 * angle);
    return `${short(62 * x)} ${short(-46 * y)}`;
  };
  const rest = Array.from({ length: PIECES - 1 }, (_, i) => `${near(i + 2, -1)} ${near(i + 2, 0)}`);
  return `M${near(0, 0)}C${near(0, 1)} ${near(1, -1)} ${near(1, 0)}S${rest.join(' ')}`;
}

/** It turns half way round, from rest to rest, between 3.25 s and 7 s. */
function turning() {
  const shares = Array.from({ length: POSES + 1 }, (_, i) => i / POSES);
  const poses = shares.map((share) => curve(Math.PI * share));
  const times = shares.map((share) => 3.25 + (3.75 * Math.acos(1 - 2 * share)) / Math.PI);
  const values = [poses[0], ...poses, poses.at(-1)].join(';\n        ');
  return `<animate attributeName="d" ${LOOP} ${keyTimes([0, ...times, SECONDS])}\n        values="${values}"/>`;
}

/** Each is 16 high, and one stroke where it can be. */
const LETTERS = [
  ['M0 7.500h6a3.75 3.75 0 0 0 0-7.500H0v16h6.500a4.25 4.25 0 0 0 0-8.5', 11],
  ['M8 0a8 8 0 0 0 0 16A8 8 0 0 0 8 0', 15],
  ['M0 0l4.5 16L10 3l5.5 13L20 0', 20],
  ['M0 0v16h5A8 8 0 0 0 5 0z', 13],
  ['M0 0v16', 0],
  ['M0 0h12M6 0v16', 11],
  ['M13.5 2.200a8 8 0 1 0 0 11.6', 14],
  ['M0 0v16M0 8h12M12 0v16', 12],
];

function word() {
  const gap = 9;
  let x = 100 - LETTERS.reduce((sum, [, width]) => sum + width + gap, -gap) / 2;
  return LETTERS.map(([data, width], i) => {
    const place = `translate(${short(x)} 160)`;
    x += width + gap;
    return `<g transform="${place}" style="--n: ${i}"><path pathLength="1" d="${data}"/></g>`;
  }).join('\n    ');
}

const emblem = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 200" fill="none" stroke-width="1.5" stroke-linejoin="round">
  <!-- Made by scripts/example-emblem.js -->
  <style>
    #word path {
      stroke-dasharray: 1 2;
      animation: write ${SECONDS}s ease-out infinite, hop ${SECONDS}s ease-in-out infinite;
      animation-delay: calc(var(--n) * 62.5ms - ${SECONDS}s), calc(var(--n) * 125ms - ${SECONDS}s);
    }
    @keyframes write { 0%, 25% { stroke-dashoffset: 1 } 31%, 87% { stroke-dashoffset: 0 } 93%, 100% { stroke-dashoffset: -1 } }
    @keyframes hop { 62.5%, 68.5% { transform: none } 65% { transform: translateY(-7px) } }
    #corners { animation: open ${SECONDS}s cubic-bezier(0.2, 1.3, 0.4, 1) infinite }
    @keyframes open {
      0%, 100% { transform: scale(0.25); opacity: 0.7 }
      9%, 93% { transform: none; opacity: 0.7; animation-timing-function: ease-in }
    }
  </style>
  <g transform="translate(100 84)">
    <path id="corners" stroke="#39f" d="M-76-48v-12h12M64-60h12v12M76 48v12h-12M-64 60h-12v-12"/>
    <path id="curve" pathLength="1" stroke-dasharray="1 2" d="${curve(0)}">
      <animate attributeName="stroke-dashoffset" ${LOOP} ${keyTimes([0, 2, 7, 7.75, 8])} values="1;0;0;-1;-1"/>
      <animate attributeName="stroke" ${LOOP} ${keyTimes([0, 3.25, 5, 7, 8])} values="#3f8;#3f8;#2df;#3f8;#3f8"/>
      ${turning()}
    </path>
    <circle stroke="#fc4">
      <animateMotion ${LOOP} calcMode="linear" ${keyTimes([0, 2, 8])} keyPoints="0;1;1" path="${curve(0)}"/>
      <animate attributeName="r" ${LOOP} ${keyTimes([0, 2, 2.5, 2.501, 7.75, 8])} values="2.5;2.5;44;0;0;2.5"/>
      <animate attributeName="opacity" ${LOOP} ${keyTimes([0, 2, 2.5, 7.75, 8])} values="1;1;0;0;1"/>
    </circle>
  </g>
  <g id="word" stroke="#fc4">
    ${word()}
  </g>
</svg>
`;

writeFileSync(new URL('../examples/emblem.svg', import.meta.url), emblem);
