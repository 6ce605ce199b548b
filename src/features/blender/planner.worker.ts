import { looseEdges } from '../../formats/gpla/scene';
import { FramePlanner } from '../../library/animation/planner';

const planner = new FramePlanner({ solid: false, coloured: false });

addEventListener('message', ({ data }: MessageEvent<Float64Array>) =>
  postMessage(planner.next(looseEdges(data)).data),
);
