// What `model` does with its `time` and `action`.
import { spend } from '../../graph/counters';
import type { Signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { cachePerFile } from '../drawing/cache';
import { allEdges, type Mesh, sharpEdges } from '../drawing/mesh';
import { numberOrName } from '../kernels/number-or-name';
import { listOf, type Parameter } from '../parameters';
import { type Posed, posedOf } from './posed';
import { PosedRoute } from './posed-route';
import { findAction, listed, type Rig, usualActions } from './rig';

/** This many numbers of a model's frames count as one step of the compiler's budget. */
const NUMBERS_A_STEP = 1000;
/** Progress is told this many times. */
const REPORTS = 100;

/** A failure is kept too, since it may take as long to meet again. */
const posings = cachePerFile<Posed | Refusal>(32);
const routes = cachePerFile<PosedRoute>(4);
const paidFor = (): Set<Posed> => new Set();

class Refusal extends Error {}

function refuse(cause: string): never {
  throw new Refusal(cause);
}

export const actions: Parameter<(number | string)[]> = {
  ...numberOrName,
  kind: 'number or name, or a list',
  absent: undefined,
  read: (value, ...rest) =>
    value.type === 'list' ? listOf(numberOrName).read(value, ...rest) : [numberOrName.read(value, ...rest)],
};

interface Request {
  readonly file: string;
  readonly mesh: Mesh;
  readonly time: Signal | undefined;
  readonly action: readonly (number | string)[] | undefined;
}

function chosenActions(rig: Rig, { file, action }: Request, context: Context): number[] {
  if (action)
    return [...new Set(action.map((each) => findAction(rig, each, file, context.spanOf('action'))))];
  const usual = usualActions(rig);
  if (usual.length < rig.actions.filter(({ moves }) => moves.size > 0).length)
    context.warn(
      context.spanOf('file'),
      `${file}: It plays ${listed(rig, usual)}. To choose, add action: with a number or a name. Its actions are ${listed(rig)}.`,
    );
  return usual;
}

/** Nothing, if the model is to stand still. It is posed once, however often the patch is edited. */
export function posedModel(request: Request, context: Context): Posed | undefined {
  const { file, mesh, time, action } = request;
  const { rig } = mesh;
  const span = context.spanOf('file');
  if (!rig) {
    const given = time ? 'time' : action && 'action';
    if (given)
      context.warn(context.spanOf(given), `${file}: Nothing in it moves, so ${given} has no effect.`);
    return undefined;
  }
  if (!time) {
    if (mesh.points.length === 0)
      throw new CompileError(span, `${file}: Nothing shows while it stands still. To play it, add time: t.`);
    context.warn(span, `${file}: It moves, but is drawn standing still. To play it, add time: t.`);
    return undefined;
  }

  const chosen = chosenActions(rig, request, context);
  const posed = posings(mesh, chosen.join(), () => {
    let told = 0;
    const progress = (share: number): void => {
      if (share * REPORTS >= told + 1) context.progress(file, (told = Math.floor(share * REPORTS)) / REPORTS);
    };
    try {
      return posedOf(rig.play(chosen, refuse), progress, refuse);
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  });
  if (posed instanceof Refusal) throw new CompileError(span, `${file}: ${posed.message}`);
  const paid = context.once(paidFor);
  if (!paid.has(posed)) spend(posed.clip.channels[0].length / NUMBERS_A_STEP);
  paid.add(posed);
  return posed;
}

/** Along all its edges, or with an `angle` those that are sharper than that in any of its poses. */
export const posedRouteOf = (posed: Posed, angle: number | undefined): PosedRoute =>
  routes(posed, String(angle), () => {
    const { mesh, poses } = posed;
    if (angle === undefined) return new PosedRoute(posed, allEdges(mesh).edges);
    const sharp = poses.flatMap((points) => [...sharpEdges({ ...mesh, points }, angle).edges]);
    return new PosedRoute(posed, Uint32Array.from(sharp));
  });
