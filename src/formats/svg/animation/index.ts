// SMIL and CSS animation. This folder is loaded only for a file that has some.
import type { SvgFrames, SvgMotion } from '../../../library/drawing/svg-drawing';
import { FormatError } from '../../text';
import { overhang } from '../marks';
import type { Omissions } from '../omissions';
import { pageOf } from '../style';
import type { Element } from '../xml';
import { MovingRenderer } from './renderer';
import { boundsOfAll, sampled } from './sampling';
import { MovingStyles } from './styles';
import { timelineOf } from './track';

/** Lines that go this far beyond the page, as a share of its longer side, get a warning. */
const FAR_BEYOND = 0.5;
/** So does a rate below this, in frames a second. */
const SMOOTH = 24;
const STRAYS =
  'Its lines go far off the page, so the rest may be drawn small. To crop them, add fit: "page".';

type Motion = Omit<SvgMotion, 'stillWarnings'>;

function motionIn(root: Element, omissions: Omissions): Motion | undefined {
  const styles = new MovingStyles(root, omissions);
  const renderer = new MovingRenderer(root, styles, omissions);
  // An animation counts only if its element is drawn, and drawing is what finds those.
  renderer.render();
  if (styles.schedules.length === 0) return undefined;
  const { length, loopStart, warning } = timelineOf(styles.schedules);
  const page = pageOf(root);
  const frames = (onPage: boolean): SvgFrames => {
    const [width, height] = page ?? [Infinity, Infinity];
    const [crop, side] = [onPage ? page : undefined, Math.max(width, height)];
    const { times, wires, rate } = sampled((time) => renderer.frameAt(time, crop), length, crop && side);
    const strays = overhang([0, 0, width, height], boundsOfAll(wires)) > FAR_BEYOND * side;
    const jerky = rate < SMOOTH ? `It has so many points that it is played at ${rate} frames a second.` : '';
    // In SVG, y runs down.
    for (const { points } of wires) for (let i = 1; i < points.length; i += 3) points[i]! *= -1;
    return {
      times,
      frame: (index) => wires[index]!,
      fit: crop && { centre: [width / 2, -height / 2, 0], reach: side / 2 },
      warnings: [omissions.sentences().join(' '), warning ?? '', jerky, strays ? STRAYS : ''].filter(Boolean),
    };
  };
  return { length, loopStart, frames };
}

/** Nothing, if no animation ever begins. A file whose animation is past a limit is refused only when it is played. */
export function readMotion(root: Element, omissions: Omissions): Motion | undefined {
  try {
    return motionIn(root, omissions);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const frames = (): never => {
      throw error;
    };
    return { loopStart: 0, frames };
  }
}
