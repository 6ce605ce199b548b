import type { VNode } from 'preact';
import { type ExportFormat, type ExportPlan, isStill, planExport, UPRIGHT } from '../../export/plan';
import { type Layout, LAYOUTS } from '../../export/sample-source';
import { Icon } from '../../ui/icons';
import { type Field, FIELDS, mayDither } from './form';
import type { ExportState } from './state';

type Choice = Exclude<Field, 'start' | 'seconds'>;

interface Menu<Value> {
  readonly label: string;
  readonly values: readonly Value[];
  readonly name: (value: Value) => string;
}

const squares = (...sides: number[]): ExportPlan['size'][] => sides.map((side) => [side, side]);

function sizesOf(format: ExportFormat): ExportPlan['size'][] {
  if (format === 'gif') return squares(240, 360, 480, 720);
  const shaped: ExportPlan['size'][] = [[1920, 1080], UPRIGHT, [3840, 2160]];
  return [...(format === 'png' ? squares(512, 1080, 2048, 4096) : squares(480, 720, 1080, 2160)), ...shaped];
}

const BEAM: Partial<Record<Layout, string>> = { xyz: 'X, Y, brightness', xyrgb: 'X, Y, red, green, blue' };
const HEARD: Partial<Record<Layout, string>> = { ...BEAM, mix: 'All that is heard', heard: 'Only hear()' };

const menusOf = (
  format: ExportFormat,
  mayHear: boolean,
): { readonly [Key in Choice]: Menu<ExportPlan[Key]> } => ({
  size: {
    label: 'Size',
    values: sizesOf(format),
    name: ([width, height]) => `${width} × ${height}${width < height ? ', upright' : ''}`,
  },
  fps: {
    label: 'Frames',
    values: format === 'gif' ? [10, 20, 25, 50] : [24, 25, 30, 50, 60],
    name: (fps) => `${fps} a second`,
  },
  rate:
    format === 'ild'
      ? {
          label: 'Points',
          values: [12_000, 20_000, 30_000, 40_000, 60_000],
          name: (rate) => `${rate.toLocaleString('en')} a second`,
        }
      : { label: 'Rate', values: [44_100, 48_000, 96_000, 192_000], name: (rate) => `${rate / 1000} kHz` },
  bits: {
    label: 'Depth',
    values: [16, 24, 32],
    name: (bits) => (bits === 32 ? '32-bit float' : `${bits}-bit`),
  },
  dither: { label: 'Dither', values: [false, true], name: (dither) => (dither ? 'Triangular' : 'None') },
  // Without `hear`, the mix is X and Y, and the two are offered as one.
  channels: {
    label: 'Channels',
    values: LAYOUTS.filter((layout) => mayHear || layout !== 'heard'),
    name: (layout) => (mayHear ? HEARD : BEAM)[layout] ?? 'X, Y',
  },
});

function Select<Key extends Choice>(props: {
  exports: ExportState;
  field: Key;
  usual: ExportPlan[Key];
}): VNode {
  const { exports, field, usual } = props;
  const { label, values, name } = menusOf(exports.format.value, exports.mayHear)[field];
  const current = name((exports.form[field] as ExportPlan[Key] | undefined) ?? usual);
  const offered = new Map([...values, usual].map((value) => [name(value), value]));
  return (
    <label class="field">
      {label}
      <span class="choice">
        <select
          value={current}
          onChange={({ currentTarget }) => exports.fill({ [field]: offered.get(currentTarget.value) })}
        >
          {[...offered.keys()].map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
        <Icon name="open" />
      </span>
    </label>
  );
}

function Time({ exports, field }: { exports: ExportState; field: 'start' | 'seconds' }): VNode {
  const format = exports.format.value;
  const { extent } = exports.chosen.value;
  const still = isStill(format);
  const ends = extent !== undefined || exports.timing.seconds !== undefined;
  const usualLength = ends && !still ? 'to the end' : String(planExport({ format }).seconds);
  return (
    <label class="field">
      {field === 'seconds' ? 'Length' : format === 'png' ? 'Moment' : 'Start'}
      <span class="export-time">
        <input
          type="text"
          inputMode="decimal"
          autoComplete="off"
          placeholder={field === 'seconds' ? usualLength : still ? 'now' : '0'}
          value={exports.form[field] ?? ''}
          onInput={({ currentTarget }) => exports.fill({ [field]: currentTarget.value })}
        />
        <i>seconds</i>
      </span>
    </label>
  );
}

/** The settings of the format that is chosen. A take keeps its rate. */
export function Fields({ exports }: { exports: ExportState }): VNode {
  const format = exports.format.value;
  const { extent, take } = exports.chosen.value;
  const usual = planExport({ format, seconds: 1 }, extent, exports.timing);
  return (
    <div class="export-fields">
      {FIELDS[format]
        .filter((field) => !(take && field === 'rate') && (field !== 'dither' || mayDither(exports.form)))
        .map((field) =>
          field === 'start' || field === 'seconds' ? (
            <Time key={field} exports={exports} field={field} />
          ) : (
            <Select key={field} exports={exports} field={field} usual={usual[field]} />
          ),
        )}
    </div>
  );
}
