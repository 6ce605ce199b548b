// The colour of a stroke or a fill.
import { beamColour, BLACK, type Colour } from './css/colour';
import type { Omissions } from './omissions';
import type { Style, Styles } from './style';
import type { Element } from './xml';

/** A style, with that of the `use` or the marked shape that it is drawn for. */
export interface Painted {
  readonly style: Style;
  readonly context?: Painted | undefined;
}

/** Gradients that may take their stops from each other, one after another. */
const MAX_LINKS = 8;

const stopsOf = ({ children }: Element): Element[] => children.filter(({ name }) => name === 'stop');

export class Paints {
  private readonly gradients = new Map<Element, Colour>();

  constructor(
    private readonly styles: Styles,
    private readonly omissions: Omissions,
  ) {}

  /** The beam's colour, or nothing if that part paints nothing. */
  colour(painted: Painted, part: 'stroke' | 'fill', line: number): number | undefined {
    if (painted.style[`${part}-opacity`] <= 0) return undefined;
    const colour = this.paint(painted, part, line);
    return colour && colour[3] > 0 ? beamColour(colour) : undefined;
  }

  /** How opaque that part is, from 0 to 1. */
  opacity(painted: Painted, part: 'stroke' | 'fill', line: number): number {
    return Math.min(painted.style[`${part}-opacity`], 1) * (this.paint(painted, part, line)?.[3] ?? 0);
  }

  private paint({ style, context }: Painted, part: 'stroke' | 'fill', line: number): Colour | undefined {
    const { server: address, ink, context: borrowed } = style[part];
    if (borrowed) return context && this.paint(context, borrowed, line);
    if (address === undefined) return ink?.(style.color);
    const server = this.styles.target(address);
    if (server?.name === 'linearGradient' || server?.name === 'radialGradient') return this.gradient(server);
    if (server?.name === 'pattern') {
      this.omissions.note('patterns and pictures that fill shapes', line);
      return BLACK;
    }
    if (ink) return ink(style.color);
    this.omissions.noteMissing('a gradient or pattern', address, line);
    return undefined;
  }

  /** The mean of its stops. It is transparent only if they all are. */
  private gradient(server: Element): Colour {
    if (this.gradients.has(server)) return this.gradients.get(server)!;
    let source: Element | undefined = server;
    for (let i = 0; i < MAX_LINKS && source && stopsOf(source).length === 0; i++) {
      source = this.styles.target(source.href);
      this.styles.spend(source?.children.length ?? 0, server.line);
    }
    const styles = (source ? stopsOf(source) : []).map((stop) => this.styles.inPlace(stop));
    const stops = styles.map((style) => style['stop-color'](style.color));
    const shows = styles.some((style, i) => style['stop-opacity'] * stops[i]![3] > 0);
    const mean = (channel: number): number =>
      stops.reduce((sum, stop) => sum + stop[channel]! / stops.length, 0);
    return this.gradients.set(server, [mean(0), mean(1), mean(2), Number(shows)]).get(server)!;
  }
}
