// Turns the webcam's pictures into frames. Its first message is the stream, and each after that a picture.
import type { FrameData } from '../../graph/signal';
import { smoothGrey, thresholdGrey } from '../../library/drawing/contours';
import type { Picture, Plane } from '../../library/drawing/picture';
import { frameMaker, greysFor, type Shades } from '../../library/drawing/picture-frames';
import type { WebcamStream } from '../../library/drawing/webcam';

/** The share of the way to each picture's own middle grey that is gone. All the way would make the lines shake. */
const FOLLOWING = 0.1;

function pictureOf({ width, height, data }: ImageData): Picture {
  const plane = (channel: number): Plane => {
    const values = new Float32Array(width * height);
    for (let i = 0; i < values.length; i++) values[i] = data[4 * i + channel]! / 0xff;
    return { width, height, values };
  };
  return [plane(0), plane(1), plane(2)];
}

/** With no threshold given, it follows the light in the room. */
function tracer({ threshold, levels }: Shades): (picture: Picture) => FrameData {
  const recipe = { kind: 'trace' as const, greys: [] as number[] };
  const make = frameMaker(recipe);
  let middle = threshold;
  return (picture) => {
    const own = threshold ?? thresholdGrey([smoothGrey(picture)]);
    middle = (middle ?? own) * (1 - FOLLOWING) + own * FOLLOWING;
    recipe.greys = greysFor({ threshold: middle, levels }, () => []);
    return make(picture);
  };
}

self.onmessage = ({ data: { recipe } }: MessageEvent<WebcamStream>) => {
  const make = recipe.kind === 'scan' ? frameMaker(recipe) : tracer(recipe);
  self.onmessage = ({ data }: MessageEvent<ImageData>) => {
    const frame = make(pictureOf(data));
    self.postMessage(frame, { transfer: [frame.buffer] });
  };
};
