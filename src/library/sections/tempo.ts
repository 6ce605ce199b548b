// Finds when a beat comes, at a tempo that may move.
import { NodeMap } from '../../graph/node-map';
import { OPERATIONS } from '../../graph/operations';
import { reachable } from '../../graph/rewrite';
import { isOscillator, Pace, type Signal, wraps } from '../../graph/signal';

/** Seconds. */
const STEP = 0.005;
/** Nodes worked out in all. It is about a twentieth of a second's work, and past it the length is not known. */
const MAX_WORK = 3_000_000;

/** If a tempo is a formula of the clock, the steps that work it out at some time. The last gives the tempo. `steady` gives a signal that does not move. */
function formulaOf(
  tempo: Signal,
  steady: (node: Signal) => number,
): ((seconds: number) => number)[] | undefined {
  const nodes = reachable([tempo]).filter(({ pace }) => pace === Pace.moving);
  const values = new NodeMap<number>();
  for (const input of nodes.flatMap(({ inputs }) => inputs))
    if (input.pace < Pace.moving) values.set(input, steady(input));
  const steps = nodes.flatMap((node) => {
    const operand = (i: number): number => values.get(node.inputs[i] ?? node) ?? 0;
    let work: (seconds: number) => number;
    if (node.kind === 'time') work = (seconds) => seconds;
    else if (node.kind === 'table') work = () => node.values[operand(0)] ?? 0;
    else if (node.kind === 'operation')
      work = () => OPERATIONS[node.operation](operand(0), operand(1), operand(2));
    else if (node.kind === 'phase' && isOscillator(node))
      work = (seconds) => (wraps(node.role) ? OPERATIONS.fract(operand(0) * seconds) : operand(0) * seconds);
    else return [];
    return (seconds: number): number => {
      const value = work(seconds);
      values.set(node, value);
      return value;
    };
  });
  return steps.length === nodes.length ? steps : undefined;
}

/** The seconds until a beat. It is missing if the tempo depends on state or on what is played, or is too slow ever to get there. */
export function secondsUntil(
  beat: number,
  tempo: Signal,
  steady: (node: Signal) => number,
): number | undefined {
  if (tempo.pace < Pace.moving) return steady(tempo) > 0 ? (beat * 60) / steady(tempo) : undefined;
  const steps = formulaOf(tempo, steady);
  for (let [i, beats] = [0, 0]; steps && i * steps.length < MAX_WORK; i++) {
    let bpm = 0;
    for (const step of steps) bpm = step((i + 0.5) * STEP);
    const gained = (bpm * STEP) / 60;
    if (beats + gained >= beat) return (i + (beat - beats) / gained) * STEP;
    beats += gained;
  }
  return undefined;
}
