import type { VNode } from 'preact';

const SPEAKER = 'M2.5 8v4h3l4 3.5v-11L5.5 8z';
const PATHS = {
  play: 'M6 4v12l10-6z',
  sound: `${SPEAKER}M12.8 7.4a3.6 3.6 0 0 1 0 5.2M15.2 4.9a7 7 0 0 1 0 10.2`,
  muted: `${SPEAKER}M13 7.7l4.6 4.6m0-4.6L13 12.3`,
  book: 'M10 5.5C8.3 4.2 5.5 3.9 2.5 4.3v10.9c3-.4 5.8-.1 7.5 1.2 1.7-1.3 4.5-1.6 7.5-1.2V4.3c-3-.4-5.8-.1-7.5 1.2v10.9',
  pause: 'M7 5v10M13 5v10',
  resume: 'M7 5v10l8-5z',
  stop: 'M5.5 5.5h9v9h-9z',
  restart: 'M4.6 8.2A5.8 5.8 0 1 1 4.7 12.6M4.2 4.2v4.2h4.2',
  expand: 'M3.5 7.5v-4h4m5 0h4v4m0 5v4h-4m-5 0h-4v-4',
  shrink: 'M7.5 3.5v4h-4m13 0h-4v-4m0 13v-4h4m-13 0h4v4',
  code: 'M6.5 6l-4 4 4 4m7-8l4 4-4 4',
  close: 'M5.5 5.5l9 9m0-9l-9 9',
  knobs:
    'M3 6.5h7.5m4 0H17M3 13.5h2.5m4 0H17M12.5 4.5a2 2 0 1 0 0 4 2 2 0 0 0 0-4zm-5 7a2 2 0 1 0 0 4 2 2 0 0 0 0-4z',
  plug: 'M3.5 8.5v3M6.75 5.5v9M10 3.5v13M13.25 6.5v7M16.5 8.5v3',
  save: 'M10 3.5v9m-3.5-3.5l3.5 3.5L13.5 9M4 13.5v3h12v-3',
  link: 'M8.5 11.5a3 3 0 0 0 4.2 0l3-3a3 3 0 0 0-4.2-4.2l-.8.8M11.5 8.5a3 3 0 0 0-4.2 0l-3 3a3 3 0 0 0 4.2 4.2l.8-.8',
  back: 'M14 5v10l-6-5zM5.5 5v10',
  forward: 'M6 5v10l6-5zM14.5 5v10',
  ruler: 'M2.5 6.5h15v7h-15zM6.25 6.5v3M10 6.5v4M13.75 6.5v3',
  pencil: 'M3.5 16.5l.8-3.5 9.2-9.2 2.7 2.7L7 15.7zM11.5 5.8l2.7 2.7',
  folder:
    'M2.5 5.5A1.5 1.5 0 0 1 4 4h3.4l2 2.2H16a1.5 1.5 0 0 1 1.5 1.5v6.8A1.5 1.5 0 0 1 16 16H4a1.5 1.5 0 0 1-1.5-1.5z',
  rename: 'M4 16l.8-3.6L13.2 4l2.8 2.8-8.4 8.4zM11.4 5.8l2.8 2.8',
  delete: 'M4 6h12M8 6V4h4v2M5.5 6l.7 10h7.6l.7-10',
  upload: 'M10 12.5v-9M6.5 7L10 3.5 13.5 7M4 13v3h12v-3',
  open: 'M6 8.5l4 4 4-4',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

const STEPS = 64;
const CURVE = Array.from({ length: STEPS }, (_, step) => {
  const angle = (2 * Math.PI * step) / STEPS;
  return [10 + 9 * Math.sin(angle), 10 - 7 * Math.sin(2 * angle)].map((value) => value.toFixed(2)).join();
}).join(' ');

/** A Bowditch curve: the octave, 1 against 2. */
export function Mark(): VNode {
  return (
    <svg class="icon mark" viewBox="0 0 20 20" aria-hidden="true">
      <polygon points={CURVE} />
    </svg>
  );
}
