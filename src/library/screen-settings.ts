/** The parts of the Screen panel. */
export type Section = 'look' | 'view' | 'tube' | 'beam' | 'glass' | 'axes' | 'effects';

/** A number or a point, which may be a signal. The screen keeps it within the range. */
export interface Amount {
  /** As the reference words it. The panel takes the unit from its first word. */
  readonly kind: string;
  readonly range: readonly [low: number, high: number];
  /** What a lower value counts as, where a signal may swing to 0 but the scope refuses that. */
  readonly least?: number;
  /** A point has a lane for each axis: `offsetX` and `offsetY`. The scope takes three of them as one array. */
  readonly axes?: 'XY' | 'XYZ';
  /** An angle's is in degrees. With no step the stops rise by ratios, and `zero` adds one at 0. */
  readonly slider?: readonly [low: number, high: number, step?: number | 'zero'];
  readonly section?: Section;
}

/** One of a few words. Its lane carries the index. */
export interface Choice {
  readonly words: readonly string[];
  /** It may name a file of this kind instead. That counts as its last word, and becomes the asset of the same name. */
  readonly file?: 'voxels';
  readonly section: Section;
}

export type Setting = Amount | Choice;

const ANY = [-Infinity, Infinity] as const;
const LEVEL = { kind: 'number', range: [0, Infinity] } as const;
const SHARE = { kind: '0 to 1', range: [0, 1], slider: [0, 1, 0.05] } as const;
const SWITCH = { kind: '0 or 1', range: [0, 1] } as const;
const PLACE = { kind: '(x, y, z)', range: ANY, axes: 'XYZ' } as const;

/** What each look changes. Named arguments override it. */
export const LOOKS = {
  standard: {},
  classroom: {
    focus: 0.007,
    intensity: 1.5,
    exposure: 1,
    persistence: 0.05,
    glow: 0.15,
    graticule: 6,
    vignette: 0,
    reflection: 0,
  },
  clean: { glow: 0.2, graticule: 0, vignette: 0, reflection: 0 },
  vintage: {
    phosphor: 'P3',
    focus: 0.005,
    persistence: 0.06,
    glow: 0.8,
    curvature: 0.4,
    vignette: 0.7,
    reflection: 0.5,
  },
  television: {
    phosphor: 'P4',
    focus: 0.006,
    graticule: 0,
    curvature: 0.7,
    scanlines: 0.6,
    vignette: 0.7,
    reflection: 0.6,
  },
  radar: { phosphor: 'P7', glow: 0.7, curvature: 0.25, vignette: 0.6 },
  laser: { focus: 0.0025, intensity: 1.6, glow: 1.2, graticule: 0, vignette: 0, reflection: 0 },
} as const;

/**
 * The arguments of `screen(...)`. The built-in's parameters, the scope's options and the panel's controls all come
 * from these records. The first picture loads them, so they hold no labels: the panel makes those from the names.
 */
export const SCREEN_SETTINGS = {
  look: { words: Object.keys(LOOKS), section: 'look' },
  view: { words: ['auto', 'xy', 'time', 'spectrum', 'radial', 'goniometer'], section: 'view' },
  phosphor: { words: ['auto', 'P31', 'P1', 'P3', 'P4', 'P11', 'P7', 'RGB'], section: 'tube' },
  intensity: { ...LEVEL, slider: [0.1, 20], section: 'tube' },
  focus: { kind: 'radius of the spot', range: [0, 1], least: 1e-4, slider: [0.001, 0.04], section: 'beam' },
  persistence: { ...LEVEL, kind: 'seconds', least: 1e-4, slider: [0.002, 5], section: 'tube' },
  glow: { ...LEVEL, slider: [0, 2, 0.05], section: 'tube' },
  exposure: { kind: 'stops', range: [-8, 8], slider: [-3, 3, 0.1], section: 'beam' },
  hue: { kind: 'radians', range: ANY, slider: [-180, 180, 5], section: 'beam' },
  z: { ...SHARE, section: 'beam' },
  graticule: { ...LEVEL, slider: [0.3, 8, 'zero'], section: 'glass' },
  curvature: { ...SHARE, section: 'glass' },
  vignette: { ...SHARE, section: 'glass' },
  scanlines: { ...SHARE, section: 'glass' },
  reflection: { ...SHARE, section: 'glass' },
  timebase: { ...LEVEL, kind: 'seconds a division', slider: [1e-5, 2, 'zero'], section: 'axes' },
  gain: { ...LEVEL, slider: [0.1, 20], section: 'axes' },
  autogain: { ...SWITCH, section: 'view' },
  swap: { ...SWITCH, section: 'axes' },
  invert: { words: ['none', 'x', 'y', 'both'], section: 'axes' },
  offset: { kind: 'point', range: ANY, axes: 'XY', slider: [-1, 1, 0.02], section: 'axes' },
  freeze: { ...SWITCH, section: 'view' },
  fire: { ...LEVEL, slider: [0, 1.5, 0.05], section: 'effects' },
  water: { ...SHARE, section: 'effects' },
  edges: { ...SHARE, section: 'effects' },
  tear: { ...SHARE, section: 'effects' },
  backdrop: { words: ['none', 'voxels'], file: 'voxels', section: 'effects' },
  seed: { kind: 'number', range: ANY },
  camera: PLACE,
  gaze: PLACE,
  sky: { ...PLACE, kind: '(r, g, b)' },
} as const satisfies Record<string, Setting>;

export type SettingName = keyof typeof SCREEN_SETTINGS;

export const SETTING_ENTRIES = Object.entries(SCREEN_SETTINGS) as [SettingName, Setting][];

export const isSwitch = (setting: Setting): boolean => 'kind' in setting && setting.kind === SWITCH.kind;

/** The names of the lanes that carry a setting. */
export const lanesOf = (name: string, setting: Setting): string[] =>
  'kind' in setting && setting.axes ? Array.from(setting.axes, (axis) => name + axis) : [name];
