import type { VNode } from 'preact';

const SPEAKER = 'M2.5 8v4h3l4 3.5v-11L5.5 8z';
const PATHS = {
  play: 'M6 4v12l10-6z',
  sound: `${SPEAKER}M12.8 7.4a3.6 3.6 0 0 1 0 5.2M15.2 4.9a7 7 0 0 1 0 10.2`,
  muted: `${SPEAKER}M13 7.7l4.6 4.6m0-4.6L13 12.3`,
  book: 'M10 5.5C8.3 4.2 5.5 3.9 2.5 4.3v10.9c3-.4 5.8-.1 7.5 1.2 1.7-1.3 4.5-1.6 7.5-1.2V4.3c-3-.4-5.8-.1-7.5 1.2v10.9',
  open: 'M6 8.5l4 4 4-4',
};

export function Icon({ name }: { name: keyof typeof PATHS }): VNode {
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
