import type { VNode } from 'preact';

const PATHS = {
  folder:
    'M2.5 5.5A1.5 1.5 0 0 1 4 4h3.4l2 2.2H16a1.5 1.5 0 0 1 1.5 1.5v6.8A1.5 1.5 0 0 1 16 16H4a1.5 1.5 0 0 1-1.5-1.5z',
  close: 'M5.5 5.5l9 9m0-9l-9 9',
  rename: 'M4 16l.8-3.6L13.2 4l2.8 2.8-8.4 8.4zM11.4 5.8l2.8 2.8',
  delete: 'M4 6h12M8 6V4h4v2M5.5 6l.7 10h7.6l.7-10',
  upload: 'M10 12.5v-9M6.5 7L10 3.5 13.5 7M4 13v3h12v-3',
  download: 'M10 3.5v9M6.5 9l3.5 3.5L13.5 9M4 13v3h12v-3',
};

export function Glyph({ name }: { name: keyof typeof PATHS }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface Props {
  readonly name: keyof typeof PATHS;
  readonly label: string;
  readonly onClick: () => void;
}

export function GlyphButton({ name, label, onClick }: Props): VNode {
  return (
    <button type="button" class="library-glyph" aria-label={label} title={label} onClick={onClick}>
      <Glyph name={name} />
    </button>
  );
}
