import { type ReadonlySignal, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import type { LivePatch, Timing } from '../../build/live-patch';
import { Icon } from '../../ui/icons';
import { keysOf } from '../../ui/shortcuts';
import type { Workspace } from '../../ui/workspace';
import './cue-bar.css';
import { TIMINGS } from './settings';

/** Past this share of real time, little is left for a fade or for the rest of the machine. */
const HIGH_LOAD = 70;

/** The line over the transport: when edits apply, whether one is waiting, and the load. */
export function CueBar({ patch, playback }: Pick<Workspace, 'patch' | 'playback'>): VNode {
  const timing = patch.timing.value;
  return (
    <div class="cue-bar">
      <div class="choice">
        <select
          aria-label="When edits apply"
          title="When edits apply"
          value={TIMINGS.indexOf(timing)}
          onChange={({ currentTarget }) => patch.setTiming(TIMINGS[currentTarget.selectedIndex]!)}
        >
          {TIMINGS.map((each, index) => (
            <option key={index} value={index}>
              {describe(each)}
            </option>
          ))}
        </select>
        <Icon name="open" />
      </div>
      {timing.trigger === 'key' && <ApplyButton patch={patch} />}
      <Pending patch={patch} />
      <LoadMeter load={playback.busy} />
    </div>
  );
}

function describe({ trigger, cue }: Timing): string {
  const sender = trigger === 'typing' ? 'Apply as you type' : `On ${keysOf('apply').label}`;
  return cue === 'now' ? sender : `${sender}, next ${cue}`;
}

function ApplyButton({ patch }: { patch: LivePatch }): VNode {
  const unapplied = patch.unapplied.value;
  const { label, aria } = keysOf('apply');
  return (
    <button
      type="button"
      class={unapplied ? 'apply lit' : 'apply'}
      title={`${unapplied ? 'The text has changes that are not playing yet' : 'Play the text as it stands'} (${label})`}
      aria-keyshortcuts={aria}
      // The caret stays in the editor, and a phone's keyboard stays up.
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => patch.apply()}
    >
      Apply
    </button>
  );
}

function Pending({ patch }: { patch: LivePatch }): VNode {
  const cue = patch.awaited.value;
  return (
    <div class="pending">
      <span role="status" aria-label="Cue">
        {cue !== 'now' && <span class="awaiting">Waiting for the {cue}</span>}
      </span>
      {cue === 'now' && patch.compiling.value && <span class="compiling">Compiling…</span>}
    </div>
  );
}

function LoadMeter({ load }: { load: ReadonlySignal<number> }): VNode {
  const percent = useComputed(() => Math.round(100 * load.value)).value;
  const filled = Math.min(percent, 100);
  return (
    <div
      class={percent > HIGH_LOAD ? 'load high' : 'load'}
      role="meter"
      title="The share of real time that the patch takes to compute"
      aria-label="Load"
      aria-valuenow={filled}
      aria-valuetext={`${percent}%`}
      style={{ '--filled': `${filled}%` }}
    >
      <span class="load-name">Load</span>
      <span class="load-bar" />
      <span class="load-figure">{percent}%</span>
    </div>
  );
}
