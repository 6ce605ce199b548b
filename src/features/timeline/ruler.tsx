// The bar numbers and times, and what moves over them.
import { useComputed, useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { consume } from '../../editor/controls/input';
import { ARROWS, isFine } from './grip';
import { BEATS_IN_BAR, clockTime, type Layout, placeOf, type Section } from './layout';
import type { TimelineState } from './state';

/** CSS pixels: the room that a bar's number needs, alone and with its time, and how near a bar a click snaps to it. */
const LABEL = { alone: 36, timed: 64 };
const SNAP = 8;

/** Seeks to a click in a row. One in a section stays in it. */
export function seekToClick(state: TimelineState, event: MouseEvent, row: Element, section?: Section): void {
  const { length } = state.layout.peek()!;
  const { left, width } = row.getBoundingClientRect();
  const exact = ((event.clientX - left) / width) * length;
  const [from, to] = [section?.from ?? 0, section?.to ?? length];
  const near = [from, Math.round(exact)].find(
    (bar) => bar < to && (Math.abs(bar - exact) * width) / length < SNAP,
  );
  const bar = near === undefined || isFine(event) ? exact : near;
  state.seek(Math.min(Math.max(bar, from), to - 1 / 64), section);
}

function barForKey(event: KeyboardEvent, { tracks, length }: Layout, place: number): number | undefined {
  const starts = [0, ...tracks.flatMap(({ sections }) => sections.map(({ from }) => from))];
  const grid = isFine(event) ? 1 / BEATS_IN_BAR : 1;
  const last = Math.ceil(length / grid - 1) * grid;
  // The playhead moves on while a key is on its way, so going back allows for that.
  const [ahead, behind] = [place + 1e-3, place - grid / 2];
  const arrow = ARROWS[event.key];
  if (arrow === 1) return Math.min((Math.floor(ahead / grid) + 1) * grid, last);
  if (arrow === -1) return Math.max(Math.floor(behind / grid) * grid, 0);
  if (event.key === 'PageDown') return starts.filter((bar) => bar > ahead).sort((p, q) => p - q)[0];
  if (event.key === 'PageUp') return Math.max(0, ...starts.filter((bar) => bar < behind));
  return { Home: 0, End: last }[event.key];
}

export function Ruler({
  state,
  layout,
  length,
}: {
  state: TimelineState;
  layout: Layout;
  length: number;
}): VNode {
  const element = useRef<HTMLDivElement>(null);
  const width = useSignal(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => (width.value = entry!.contentRect.width));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [width]);
  const number = useComputed(() => barNumber(state));

  const { bpm } = layout;
  const room = LABEL[bpm ? 'timed' : 'alone'];
  const every = 2 ** Math.max(Math.ceil(Math.log2((length * room) / width.value)), 0);
  const labels = Array.from({ length: Math.ceil(length / every - 0.6) }, (_, i) => i * every);
  return (
    <div
      ref={element}
      class="timeline-ruler"
      role="slider"
      tabIndex={0}
      aria-label="Playhead"
      aria-valuemin={1}
      aria-valuemax={Math.ceil(layout.length)}
      aria-valuenow={number}
      aria-valuetext={useComputed(() => `Bar ${number.value}`)}
      style={{ '--tick': Math.max(every / 4, 1) }}
      onClick={(event) => seekToClick(state, event, event.currentTarget)}
      onKeyDown={(event) => {
        const bar = event.ctrlKey || event.metaKey ? undefined : barForKey(event, layout, state.place);
        if (bar === undefined) return;
        consume(event);
        state.seek(bar);
      }}
    >
      {labels.map((bar) => (
        <span key={bar} style={{ '--at': bar }}>
          <b>{bar + 1}</b> {bpm && clockTime((bar * BEATS_IN_BAR * 60) / bpm)}
        </span>
      ))}
    </div>
  );
}

/** Of the bar that the playhead is in, from 1, as musicians count. */
export function barNumber({ layout: { value: layout }, bar }: TimelineState): number {
  return layout ? Math.min(Math.floor(placeOf(layout, bar.value + 1e-9)) + 1, Math.ceil(layout.length)) : 1;
}

/** It is moved by a transform alone, so a frame costs no rendering and no layout. */
export function Playhead({ state }: { state: TimelineState }): VNode {
  const element = useRef<HTMLDivElement>(null);
  useSignalEffect(() => {
    const layout = state.layout.value;
    if (!layout || !element.current) return;
    const share = placeOf(layout, state.bar.value) / (state.drag.value?.length ?? layout.length);
    element.current.style.transform = `translateX(${(100 * share).toFixed(2)}%)`;
  });
  return <div ref={element} class="timeline-playhead" />;
}
