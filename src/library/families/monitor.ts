import { add, clamp, floor, fract, lerp, max, mul, sub } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { inSlots } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { type Point, point } from '../../graph/point';
import { signal, type Signal } from '../../graph/signal';
import { WrongKind } from '../../graph/value';
import { builtin } from '../builtin';
import { greyOf, type Picture, type Plane, reachOf, resized } from '../drawing/picture';
import { cachePerFile } from '../drawing/cache';
import { warnIfShort } from '../drawing/sample-budget';
import { ENTRIES_A_STEP, linear } from '../drawing/route-tables';
import { litWhere } from '../kernels/jumps';
import { pending } from '../kernels/pending';
import { callback, cycle, fixed, number, type Parameter, shape, text, whole } from '../parameters';

const MAX_LINES = 1024;
/** A picture is stored with this many times the columns that would make square cells, but no more than it has. */
const COLUMNS = 3;

const FORMULA = 'p => brightness';
const formula = callback(FORMULA, shape());

const source: Parameter<string | ReturnType<typeof formula.read>> = {
  kind: `file name or ${FORMULA}`,
  quoted: true,
  read(value, span, subject) {
    if (value.type === 'string') return text('file name').read(value, span, subject);
    if (value.type === 'function') return formula.read(value, span, subject);
    throw new WrongKind(span, subject, `a file name in quotes, or a function such as ${FORMULA}`, value);
  },
};

const scanned = cachePerFile<Plane[]>(4);

/** A picture's linear light, resampled to `lines` rows: one grey plane, or three if `coloured`. */
function lightOf(picture: Picture, lines: number, coloured: boolean): Plane[] {
  const { width, height } = picture[0];
  const columns = Math.max(2, Math.min(width, Math.ceil((COLUMNS * lines * width) / height)));
  spend((3 * columns * lines) / ENTRIES_A_STEP);
  return scanned(picture, `${lines} ${coloured}`, () => {
    const planes = picture.map((plane) =>
      resized({ ...plane, values: plane.values.map(linear) }, columns, lines),
    );
    return coloured ? planes : [greyOf(planes)];
  });
}

function sampled({ width, values }: Plane, line: Signal, across: Signal): Signal {
  const column = clamp(sub(mul(across, width), 0.5), 0, width - 1.001);
  const entry = add(mul(line, width), floor(column));
  return lerp(table(values, entry), table(values, add(entry, 1)), fract(column));
}

export default {
  raster: builtin({
    summary:
      'A monitor: the beam scans lines, and its brightness makes the picture. That is a PNG, JPEG, WebP or GIF file, in colour with ' +
      'color: 1, or a function of the place that gives a brightness or (r, g, b). lift and depth move bright places in Y and z.',
    params: {
      picture: source,
      freq: cycle(),
      lines: whole(32, 2, MAX_LINES),
      color: fixed(0),
      lift: number({ default: 0 }),
      depth: number({ default: 0 }),
    },
    example: 'raster(p => 0.5 + 0.5 * cos(7 * length(p) - 3 * t), lines: 20, lift: 0.1) * 0.8',
    files: { picture: () => 'picture' },
    build({ picture: given, lines, color, lift, depth, freq }, context) {
      const picture =
        typeof given === 'string' ? context.file('picture', given, context.spanOf('picture')) : given;
      const [wide, high] = typeof picture === 'function' ? [1, 1] : reachOf(picture[0]);
      const scan = (line: Signal, across: Signal): Point => {
        const place = point(
          mul(sub(mul(2, across), 1), wide),
          mul(sub(1, mul(add(line, 0.5), 2 / lines)), high),
        );

        const lights = (): Signal[] => {
          if (typeof picture !== 'function')
            return lightOf(picture, lines, color !== 0).map((plane) => sampled(plane, line, across));
          const value = picture(place);
          return (value.type === 'number' ? [value] : [value.x, value.y, value.z]).map((each) =>
            clamp(each, 0, 1),
          );
        };
        const [r, g, b] = lights() as [Signal, Signal?, Signal?];
        const level = g && b ? max(r, max(g, b)) : r;
        const lifted = point(
          place.x,
          add(place.y, mul(lift, level)),
          depth === signal(0) ? undefined : mul(depth, level),
        );
        return { ...lifted, ...(g && b ? { r, g, b, coloured: true } : { brightness: r }) };
      };

      // This is always 1. It is there to see the cycle that the raster ends up in.
      const [checked] = pending(context, 1, [freq.speed, freq.frequency], ([speed, frequency], patch) => {
        warnIfShort(context, patch, speed!, frequency!, {
          samples: Math.ceil((lines * lines * wide) / high / 2),
          subject: 'This raster',
          outcome: 'so its lines are smeared',
          gain: 'or with fewer lines, it is sharp',
        });
        return [signal(1)];
      });
      return litWhere(
        inSlots(signal(lines), ({ position }, line) => scan(line, position), freq),
        checked!,
      );
    },
  }),
};
