import type { VNode } from 'preact';
import { useSignal } from '@preact/signals';
import { mayHaveBrightness } from '../../formats/sound/sound-file';
import { noLongerReadable } from '../../formats/reader';
import { Tool } from '../../ui/tool';
import type { Workspace } from '../../ui/workspace';
import { describe, formatTime } from './captions';
import './controls.css';
import { fitsInPatch, putInPatch } from './into-patch';
import type { OpenFile } from './open-file';
import type { SoundFilePlayer } from './player';

const LOOP =
  'M4 10.5V9a3 3 0 0 1 3-3h9m-2.5-2.5L16 6l-2.5 2.5M16 9.5V11a3 3 0 0 1-3 3H4m2.5 2.5L4 14l2.5-2.5';

interface Props extends Pick<Workspace, 'doc' | 'playback'> {
  readonly player: SoundFilePlayer;
  readonly openFile: OpenFile;
}

export function SoundFileControls({ doc, playback, player, openFile }: Props): VNode {
  const { file, info, loops, thirdIsBrightness } = openFile;
  const lost = useSignal<OpenFile | undefined>(undefined);
  const running = playback.motion.value === 'running';
  const leave = (): void => {
    player.close();
    playback.act('run');
  };
  const adopt = (): void => {
    putInPatch(file, doc).then(leave, () => (lost.value = openFile));
  };
  return (
    <section class="sound-file" aria-label="Sound file">
      <Notices openFile={openFile} lost={lost.value === openFile} />
      <div class="sound-file-box">
        <div class="sound-file-label">
          <b title={file.name}>{file.name}</b>
          <span>{describe(info)}</span>
          <Tool name="Back to the patch" icon="close" onClick={leave} />
        </div>
        <div class="sound-file-track">
          <Tool
            name={running ? 'Pause the file' : 'Play the file'}
            icon={running ? 'pause' : 'resume'}
            onClick={() => playback.act(running ? 'pause' : 'run')}
          />
          <Seeker openFile={openFile} />
          <button
            type="button"
            class="tool"
            title="Loop"
            aria-label="Loop"
            aria-pressed={loops.value}
            onClick={() => (loops.value = !loops.value)}
          >
            <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
              <path d={LOOP} />
            </svg>
          </button>
        </div>
        <div class="sound-file-choices">
          {mayHaveBrightness(info.channels) && (
            <button
              type="button"
              title="Otherwise it is left out, as it may be depth or a centre speaker"
              aria-pressed={thirdIsBrightness.value}
              onClick={() => (thirdIsBrightness.value = !thirdIsBrightness.value)}
            >
              Channel 3 is brightness
            </button>
          )}
          {fitsInPatch(file, info) && (
            <button type="button" title="Adds a line that plays the file, for you to bend" onClick={adopt}>
              Use in the patch
            </button>
          )}
        </div>
      </div>
    </section>
  );
}

function Notices({ openFile, lost }: { openFile: OpenFile; lost: boolean }): VNode {
  const failure = openFile.reader.failure.value ?? (lost && noLongerReadable());
  const warnings = openFile.reader.warnings.value;
  return (
    <div role="status" aria-label="Sound file status">
      {failure && <p class="notice error">{failure}</p>}
      {warnings.length > 0 && <p class="notice warning">{warnings.join(' ')}</p>}
    </div>
  );
}

/** Seconds that an arrow key moves by, or less in a file too short for `FEWEST_STEPS` of them. */
const STEP = 5;
const FEWEST_STEPS = 20;
const DIRECTIONS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
};
/** Seconds. A shorter loop goes round too fast to follow, and its thumb would only flicker. */
const BLUR = 0.5;

/** The time, the slider and the length. */
function Seeker({ openFile }: { openFile: OpenFile }): VNode {
  /** Where the thumb is held. The clock must not pull it from under the pointer. */
  const held = useSignal<number | undefined>(undefined);
  const length = openFile.info.frames / openFile.info.sampleRate;
  const seconds = held.value ?? (length < BLUR && openFile.loops.value ? 0 : openFile.seconds.value);
  const [now, whole] = [formatTime(seconds, length), formatTime(length, length)];
  const release = (): void => {
    held.value = undefined;
  };
  const step = (event: KeyboardEvent): void => {
    const direction = DIRECTIONS[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    openFile.seek(openFile.seconds.peek() + direction * Math.min(STEP, length / FEWEST_STEPS));
  };
  return (
    <>
      <span class="sound-file-time" style={{ minWidth: `${whole.length}ch` }}>
        {now}
      </span>
      <input
        type="range"
        min={0}
        max={length}
        step="any"
        value={seconds}
        aria-label="Position"
        aria-valuetext={`${now} of ${whole}`}
        style={{ '--filled': `${(100 * seconds) / length}%` }}
        onKeyDown={step}
        onPointerDown={() => (held.value = seconds)}
        onPointerUp={release}
        onPointerCancel={release}
        onChange={release}
        onBlur={release}
        onInput={({ currentTarget: { valueAsNumber } }) => {
          if (held.value !== undefined) held.value = valueAsNumber;
          openFile.seek(valueAsNumber);
        }}
      />
      <span class="sound-file-length">{whole}</span>
    </>
  );
}
