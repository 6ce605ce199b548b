import { type Call, MOVING } from './calls';

/** Characters of an argument that are compared. Calls inside calls would otherwise cost their square. */
const COMPARED = 80;

const spell = ({ args }: Call, parameters: readonly string[]): string =>
  parameters.map((parameter) => args.get(parameter)?.text.slice(0, COMPARED)).join();
const owner = (call: Call): string => call.owner ?? '';
const range = (call: Call): string => spell(call, ['min', 'max', 'step']);
const whole = (call: Call): string => `${spell(call, MOVING[call.kind])} ${range(call)}`;

/** From the surest. The first leave the values out, since a drag changes them. */
const LIKENESSES: readonly ((call: Call) => string)[] = [
  (call) => `${owner(call)} ${call.lead} ${range(call)}`,
  (call) => `${owner(call)} ${range(call)}`,
  (call) => `${owner(call)} ${whole(call)}`,
  whole,
  owner,
  range,
];

/** For each call in the text as it is now, the one in an earlier text that it was. */
export function pairCalls(earlier: readonly Call[], now: readonly Call[]): ReadonlyMap<Call, Call> {
  const pairs = new Map<Call, Call>();
  const free = new Set(earlier);
  const pairBy = (likeness: (call: Call) => string, evenOnly: boolean): void => {
    const groups = new Map<string, [before: Call[], after: Call[]]>();
    const file = (call: Call, side: 0 | 1): void => {
      const key = `${call.kind} ${likeness(call)}`;
      if (!groups.has(key)) groups.set(key, [[], []]);
      groups.get(key)![side].push(call);
    };
    for (const call of free) file(call, 0);
    for (const call of now) if (!pairs.has(call)) file(call, 1);
    for (const [before, after] of groups.values()) {
      if (evenOnly && before.length !== after.length) continue;
      after.slice(0, before.length).forEach((call, i) => {
        pairs.set(call, before[i]!);
        free.delete(before[i]!);
      });
    }
  };
  // Order tells like calls apart only when none of them has come or gone.
  for (const likeness of LIKENESSES) pairBy(likeness, true);
  // Of a call and its copies, the first is taken for the original.
  pairBy((call) => `${owner(call)} ${whole(call)}`, false);
  return pairs;
}
