// Lottie: plain JSON, a dotLottie archive, or a Telegram sticker. lottie-web plays it, on a canvas that keeps lines.
import enclose from 'lottie-web/build/player/lottie_light_canvas.js?enclosed';
import { type Animation, evenTimes } from '../../library/animation/animation';
import { type Polyline, type Wire, wireOf } from '../../library/drawing/wire';
import type { Reader } from '../reader';
import { FormatError } from '../text';
import { Clipper, type Mask, type Paint } from './areas';
import { LineCanvas } from './canvas';
import { jsonIn } from './container';
import { documentOf, type LottieDocument } from './document';

const nothing = (): undefined => undefined;

/** A page with nothing in it, and no timers. `_isProxy` makes the player take a matte's opacity for its brightness. */
const GLOBALS = {
  window: {},
  navigator: { userAgent: '' },
  document: { _isProxy: true, createElement: () => new LineCanvas(), getElementsByTagName: () => [] },
  OffscreenCanvas: LineCanvas,
  setTimeout: nothing,
  setInterval: nothing,
};

/** A shape that is both filled and stroked is drawn once, in the colour of its stroke. */
function wireFrom(paints: readonly Paint[], clipper: Clipper): Wire {
  const lines = new Map<string, { line: Polyline; colour: number }>();
  for (const paint of paints) {
    for (const line of clipper.linesOf(paint)) {
      const middle = 2 * (line.length >> 2);
      const key = [line.length, line[0], line[1], line[middle], line[middle + 1]]
        .map((each) => each!.toFixed(3))
        .join();
      if (!paint.isFill || !lines.has(key)) lines.set(key, { line, colour: paint.colour });
    }
  }
  const kept = [...lines.values()];
  // In Lottie, y runs down.
  return wireOf(
    kept.map(({ line }) => line.map((value, i) => (i % 2 === 1 ? -value : value))),
    kept.map(({ colour }) => colour),
  );
}

function blamingLottie<Result>(what: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof FormatError) throw error;
    throw new FormatError(`${what} cannot be played. Export it again.`, undefined, { cause: error });
  }
}

function play({ data, width, height, frames, perSecond }: LottieDocument): Animation<Wire> {
  const { AnimationItem, CVMaskElement } = enclose(GLOBALS);
  const canvas = new LineCanvas(width, height);

  // The player treats every mask as one that adds, so the canvas is told what each does.
  const { renderFrame } = CVMaskElement.prototype;
  const known = new WeakMap<object, Mask[]>();
  CVMaskElement.prototype.renderFrame = function () {
    const all = this.masksProperties as { mode: string; inv?: boolean }[];
    if (!known.has(all)) {
      known.set(
        all,
        all.filter(({ mode }) => mode !== 'n').map(({ mode, inv }) => ({ mode, inverted: !!inv })),
      );
      for (const mask of all) mask.inv = false;
    }
    canvas.masks = known.get(all);
    renderFrame.call(this);
    canvas.masks = undefined;
  };

  const player = new AnimationItem();
  player.onError = ({ nativeError }) => {
    throw nativeError;
  };
  const rendererSettings = { context: canvas, clearCanvas: false };
  blamingLottie('This Lottie file', () =>
    player.setParams({ renderer: 'canvas', autoplay: false, animationData: data, rendererSettings }),
  );
  return {
    times: evenTimes(frames, perSecond),
    frame: (index) =>
      blamingLottie(`Frame ${index + 1} of this Lottie file`, () => {
        canvas.take();
        player.goToAndStop(index, true);
        return wireFrom(canvas.take(), new Clipper(frames));
      }),
  };
}

export const readLottie: Reader<Animation<Wire>> = async (bytes) => {
  const { root, warnings } = await jsonIn(bytes);
  const document = documentOf(root);
  if (document.leftOut.length > 0) warnings.push(`Left out: ${document.leftOut.join('; ')}.`);
  return { contents: play(document), warnings };
};
