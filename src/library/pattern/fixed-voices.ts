// Voices for notes whose times are all known. They have no state, unless a signal gives a note its velocity or is added to it.
import { add, atMost, mod, mul, select } from '../../graph/arithmetic';
import { spend } from '../../graph/counters';
import { table } from '../../graph/fold';
import { signal, type Signal } from '../../graph/signal';
import type { Allotment, Note } from './allot';
import { type PatternEvent, SLACK } from './pattern';
import {
  addedReader,
  amountReader,
  BRIEF,
  type Clock,
  clockOf,
  latched,
  lead,
  type NumberReader,
  silentVoice,
  tableOf,
  ticksAt,
  type Voice,
  type Voices,
} from './voice';

/** With `parted`, a gate falls between two notes that touch. */
export function fixedVoices(allotment: Allotment, parted: boolean): Voices {
  const { parts } = allotment;
  const notes = parts.flat();
  const events = [...new Set(notes.map(({ event }) => event))];
  const clock = clockOf(
    allotment,
    [...notes.map(({ begin }) => begin), ...notes.map(({ end }) => end)],
    SLACK,
  );
  const tables = new PartTables(allotment, clock);

  const hasVelocities = events.every(({ velocity }) => typeof velocity === 'number');
  const hasPitches = events.every(({ addedSignals }) => addedSignals.length === 0);
  const gates = tables.gates(({ velocity }) => (hasVelocities ? (velocity as number) : 1), parted);
  const onsets = hasVelocities && hasPitches ? [] : tables.onsets();
  const [added, velocity] = [addedReader(events), amountReader(events, (event) => event.velocity)];

  const voices = gates.map((gate, voice): Voice => {
    const number: NumberReader = (of) => tables.numbers(events, of)[voice]!;
    const struck = select(clock.entered, onsets[voice] ?? 0, 0);
    const first = silentVoice(parts[voice]![0]?.event ?? events[0]);
    return {
      gate: hasVelocities ? gate : mul(gate, latched('note velocity', struck, velocity(number), signal(0))),
      hold(read) {
        const value = read({ number, added: () => added(number) });
        return hasPitches ? value : latched('note', struck, value, first.hold(read));
      },
    };
  });
  return { voices, position: clock.position };
}

/** Tables with a row for each edge of the clock. Each method gives a signal for each voice. */
class PartTables {
  /** For each part, the index of its latest note at each edge. */
  private readonly latest: readonly (readonly number[])[];
  private readonly known = new Map<unknown, Signal[]>();

  constructor(
    private readonly allotment: Allotment,
    private readonly clock: Clock,
  ) {
    spend((clock.edges.length * allotment.parts.length) / 32);
    this.latest = allotment.parts.map((part) => {
      let i = -1;
      return clock.edges.map((edge) => {
        while (i + 1 < part.length && part[i + 1]!.begin < edge + 2 * SLACK) i++;
        return i;
      });
    });
  }

  numbers(events: readonly PatternEvent[], of: (event: PatternEvent) => number): Signal[] {
    if (!this.known.has(of)) {
      const values = new Map(events.map((event) => [event, of(event)]));
      const [first = 0, other] = new Set(values.values());
      const valueOf = (note: Note | undefined): number => (note ? values.get(note.event)! : first);
      this.known.set(
        of,
        other === undefined
          ? this.latest.map(() => signal(first))
          : this.read(this.tabulate((_, note, next) => valueOf(note ?? next))),
      );
    }
    return this.known.get(of)!;
  }

  /** 1 in a row that begins with a note. */
  onsets(): Signal[] {
    const { edges } = this.clock;
    return this.read(
      this.tabulate((row, note) => Number(note !== undefined && edges[row]! - note.begin < 2 * SLACK)),
    );
  }

  gates(heightOf: (event: PatternEvent) => number, parted: boolean): Signal[] {
    const { edges, row: reached, position } = this.clock;
    const ends = [...edges.slice(1), this.allotment.end];
    const heights = this.tabulate((row, note, next) => {
      if (!note || note.end < edges[row]! + 2 * SLACK) return 0;
      const isCut =
        parted && next && next.begin - edges[row]! < BRIEF && edges[row]! - note.begin > 2 * SLACK;
      return isCut ? 0 : heightOf(note.event);
    });
    const closing = this.tabulate((row, _, next) =>
      Number(parted && !!next && next.begin - ends[row]! < BRIEF),
    );
    if (!closing.some((rows, part) => rows.some((closes, row) => closes && heights[part]![row])))
      return this.read(heights);
    // Each row then has two heights: for most of its time, and for its last sample.
    const isLast = atMost(table(ends.map(ticksAt), reached), add(position, lead()));
    const doubled = heights.map((rows, part) =>
      Array.from({ length: 2 * rows.length }, (_, i) =>
        i % 2 && closing[part]![i >> 1] ? 0 : rows[i >> 1]!,
      ),
    );
    return this.read(doubled, add(mul(reached, 2), isLast));
  }

  private tabulate(
    entry: (row: number, latest: Note | undefined, next: Note | undefined) => number,
  ): number[][] {
    return this.allotment.parts.map((part, voice) =>
      this.latest[voice]!.map((i, row) => entry(row, i < 0 ? undefined : part[i], part[i + 1])),
    );
  }

  private read(columns: readonly (readonly number[])[], index = this.clock.row): Signal[] {
    const { swap } = this.allotment;
    if (!swap) return columns.map((values) => tableOf(values)(index));
    const all = tableOf(([] as number[]).concat(...columns));
    return columns.map(({ length }, voice) => {
      const turns = [voice];
      while (swap[turns.at(-1)!] !== voice) turns.push(swap[turns.at(-1)!]!);
      const starts = turns.map((part) => part * length);
      return all(add(table(starts, mod(this.clock.round, turns.length)), index));
    });
  }
}
