import { useComputed, useSignalEffect } from '@preact/signals';
import { Fragment, type VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Workspace } from '../../ui/workspace';
import { Grip } from './grip';
import {
  BEATS_IN_BAR,
  clockTime,
  inBars,
  isPlaying,
  type KeysTrack,
  type Layout,
  placeOf,
  type Section,
  type SectionTrack,
  spell,
} from './layout';
import { boundaryOf, keyOf } from './rewrite';
import { barNumber, Playhead, Ruler, seekToClick } from './ruler';
import { TimelineState } from './state';
import './timeline.css';

/** Past this many sections, the timeline gets no wider for them. */
const MOST_FINENESS = 128;

const states = new WeakMap<Workspace, TimelineState>();

function stateOf(workspace: Workspace): TimelineState {
  if (!states.has(workspace)) states.set(workspace, new TimelineState(workspace));
  return states.get(workspace)!;
}

interface Parts {
  readonly workspace: Workspace;
  readonly state: TimelineState;
  readonly layout: Layout;
}

/** Under the screen, while the patch has sections or keys. */
export function Timeline({
  workspace,
  performing,
}: {
  workspace: Workspace;
  performing: boolean;
}): VNode | null {
  const state = stateOf(workspace);
  const layout = state.layout.value;
  if (!layout || (performing && !state.wanted.value)) return null;
  return <Panel workspace={workspace} state={state} layout={layout} />;
}

/** For performance mode, which hides the timeline until it is asked for. */
export function TimelineButton({ workspace }: { workspace: Workspace }): VNode | null {
  const { layout, wanted } = stateOf(workspace);
  if (!layout.value) return null;
  return (
    <Switch
      name="Timeline"
      path="M2.5 7.5h15v6h-15zM7 7.5v6M12.5 4v12.5"
      on={wanted.value}
      onClick={() => (wanted.value = !wanted.value)}
    />
  );
}

/** As `Tool`. Its icon is kept here, out of the page's first download. */
function Switch(props: {
  name: string;
  hint?: string;
  path: string;
  on: boolean;
  onClick: () => void;
}): VNode {
  const { name, hint = name, path, on, onClick } = props;
  return (
    <button type="button" class="tool" title={hint} aria-label={name} aria-pressed={on} onClick={onClick}>
      <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
        <path d={path} />
      </svg>
    </button>
  );
}

function Panel(parts: Parts): VNode {
  const { workspace, state, layout } = parts;
  const { sectionRows, keyRows } = layout;
  const length = useComputed(() => state.drag.value?.length).value ?? layout.length;
  const looped = state.looped.value;
  const scroller = useRef<HTMLDivElement>(null);

  // The screen makes room by the count of rows.
  useLayoutEffect(() => {
    const { style } = scroller.current!.closest<HTMLElement>('.page')!;
    style.setProperty('--section-rows', String(sectionRows.length));
    style.setProperty('--key-rows', String(keyRows.length));
  }, [sectionRows.length, keyRows.length]);

  const number = useComputed(() => barNumber(state));
  const lastShare = useRef(0);
  useSignalEffect(() => {
    const share = (number.value - 1) / (state.layout.peek()?.length ?? 1);
    if (scroller.current && !state.drag.peek()) keepInView(scroller.current, lastShare.current, share);
    lastShare.current = share;
  });
  const time = useComputed(() => {
    const { motion, seconds } = workspace.playback;
    const bpm = state.layout.value?.bpm;
    if (bpm) return clockTime((placeOf(state.layout.value, state.bar.value) * BEATS_IN_BAR * 60) / bpm);
    return motion.value === 'stopped' && state.bar.value > 0 ? 'End' : clockTime(seconds.value);
  });

  return (
    <section class="timeline" aria-label="Timeline" aria-busy={state.seeker.working}>
      <div class="timeline-side">
        <span class="timeline-time">{time}</span>
        {sectionRows.length > 0 && (
          <Switch
            name="Loop section"
            hint={looped ? `Looping ${looped.name}: click to play on` : 'Loop the section that is playing'}
            path="M4 10V9a3 3 0 0 1 3-3h9l-2.5-2.5M16 10v1a3 3 0 0 1-3 3H4l2.5 2.5"
            on={looped !== undefined}
            onClick={() => state.toggleLoop()}
          />
        )}
      </div>
      <div ref={scroller} class="timeline-scroller">
        <div class="timeline-rows" style={{ '--length': length, '--sections': fineness(layout) }}>
          <Ruler state={state} layout={layout} length={length} />
          {sectionRows.map((row, i) => (
            <div key={i} class="timeline-row">
              {row.map((track) => (
                <Sections key={track.id} {...parts} track={track} looped={looped} />
              ))}
            </div>
          ))}
          {keyRows.map((row, i) => (
            <div key={i} class="timeline-row of-keys">
              {row.map((track, k) => (
                <Keys key={track.id} {...parts} track={track} next={row[k + 1]?.from ?? layout.length} />
              ))}
            </div>
          ))}
          <Markers state={state} length={length} />
          <Playhead state={state} />
        </div>
      </div>
    </section>
  );
}

/** How many sections of the usual length would fill the timeline, in the row where they are shortest. */
function fineness({ sectionRows, length }: Layout): number {
  const counts = sectionRows.map((row) => {
    const sections = row.flatMap((track) => track.sections);
    return (length * sections.length) / sections.reduce((sum, { from, to }) => sum + to - from, 0) || 0;
  });
  return Math.min(Math.max(0, ...counts), MOST_FINENESS);
}

/** Scrolls with the playhead, from one share of the width to another, unless the user has scrolled away from it. */
function keepInView(scroller: HTMLElement, from: number, to: number): void {
  const { scrollLeft, scrollWidth, clientWidth } = scroller;
  const seenAt = (share: number): number => (share * scrollWidth - scrollLeft) / clientWidth;
  const wasSeen = seenAt(from) > -0.1 && seenAt(from) < 1.1;
  if (wasSeen && (seenAt(to) < 0 || seenAt(to) > 0.9))
    scroller.scrollLeft = to * scrollWidth - 0.1 * clientWidth;
}

function Sections(props: Parts & { track: SectionTrack; looped: Section | undefined }): VNode {
  const { workspace, state, layout, track, looped } = props;
  const { starts, loops } = track.arrangement;
  const [lapEnd, end] = [starts.at(-1)!, Math.min(track.to, layout.length)];
  return (
    <>
      {track.sections.map((section) => {
        const { index, name, from } = section;
        const to = starts[index + 1]!;
        return (
          <Fragment key={index}>
            <SectionButton state={state} layout={layout} section={section} looped={section === looped} />
            {to === section.to && (
              <Grip
                workspace={workspace}
                state={state}
                kind="boundary"
                file={track.file}
                bar={to}
                name={`End of ${name}`}
                value={inBars(to - from)}
                find={(present) => boundaryOf(present, section)}
              />
            )}
          </Fragment>
        );
      })}
      {loops && lapEnd < end && (
        <div class="timeline-repeats" title="It repeats" style={{ '--at': lapEnd, '--to': end }} />
      )}
    </>
  );
}

function SectionButton(props: Omit<Parts, 'workspace'> & { section: Section; looped: boolean }): VNode {
  const { state, layout, section, looped } = props;
  const { name, index, isNumbered, from, to } = section;
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    let was: boolean | undefined;
    return state.bar.subscribe((bar) => {
      const is = isPlaying(layout, section, bar);
      if (is !== was) button.current!.ariaCurrent = String((was = is));
    });
  }, [state, layout, section]);
  return (
    <button
      ref={button}
      type="button"
      class={looped ? 'timeline-section looped' : 'timeline-section'}
      aria-label={name}
      title={`${name}: ${inBars(to - from)} from bar ${spell(from + 1)}${looped ? ', looping' : ''}`}
      style={{ '--at': from, '--to': to }}
      // A click from the keyboard has no place.
      onClick={(event) =>
        event.detail === 0
          ? state.seek(from, section)
          : seekToClick(state, event, event.currentTarget.parentElement!, section)
      }
    >
      {isNumbered ? (
        <>
          <span>Section </span>
          {index + 1}
        </>
      ) : (
        name
      )}
    </button>
  );
}

/** `next` is the bar up to which its name has room. */
function Keys({ workspace, state, layout, track, next }: Parts & { track: KeysTrack; next: number }): VNode {
  const { name, bars, from, to } = track;
  return (
    <>
      <div class="timeline-keys" style={{ '--at': Math.max(from, 0), '--to': Math.min(to, layout.length) }} />
      <div class="timeline-name" style={{ '--at': Math.max(from, 0), '--to': next }}>
        {name}
      </div>
      {bars.map(
        (bar, index) =>
          bar > -1e-3 &&
          bar < layout.length + 1e-3 && (
            <Grip
              key={index}
              workspace={workspace}
              state={state}
              kind="key"
              file={track.file}
              gaps={[bar - (bars[index - 1] ?? -layout.length), (bars[index + 1] ?? 2 * layout.length) - bar]}
              bar={bar}
              name={`Key ${index + 1} of ${name}`}
              value={`bar ${spell(Number(bar.toFixed(2)) + 1)}`}
              find={(present) => keyOf(present, track, index)}
            />
          ),
      )}
    </>
  );
}

/** Where a seek is going, and where a drag has got to. Both are ahead of the program. */
function Markers({ state, length }: { state: TimelineState; length: number }): VNode {
  const [target, drag] = [state.target.value, state.drag.value];
  return (
    <>
      {target !== undefined && <div class="timeline-target" style={{ '--at': target }} />}
      {drag && (
        <div
          class={drag.bar > length / 2 ? 'timeline-drag late' : 'timeline-drag'}
          style={{ '--at': Math.min(drag.bar, length) }}
        >
          <span>{drag.label}</span>
        </div>
      )}
    </>
  );
}
