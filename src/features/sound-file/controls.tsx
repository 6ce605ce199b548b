import type { VNode } from 'preact';
import { mayHaveBrightness } from '../../formats/sound/sound-file';
import { Tool } from '../../ui/tool';
import type { Workspace } from '../../ui/workspace';
import { describe } from './captions';
import './controls.css';
import { fitsInPatch, putInPatch } from './into-patch';
import type { OpenFile } from './open-file';
import type { SoundFilePlayer } from './player';
import { Seeker } from './seeker';

const LOOP =
  'M4 10.5V9a3 3 0 0 1 3-3h9m-2.5-2.5L16 6l-2.5 2.5M16 9.5V11a3 3 0 0 1-3 3H4m2.5 2.5L4 14l2.5-2.5';
const LOST = 'The file can no longer be read. It may have been moved or changed.';

interface Props extends Pick<Workspace, 'doc' | 'playback'> {
  readonly player: SoundFilePlayer;
  readonly openFile: OpenFile;
}

export function SoundFileControls({ doc, playback, player, openFile }: Props): VNode {
  const { file, facts, loops, thirdIsBrightness } = openFile;
  const running = playback.motion.value === 'running';
  const leave = (): void => {
    player.close();
    playback.act('run');
  };
  const adopt = (): void => {
    putInPatch(file, doc).then(leave, () => (openFile.trouble.value = LOST));
  };
  return (
    <section class="tape" aria-label="Sound file">
      <Notices openFile={openFile} />
      <div class="tape-deck">
        <div class="tape-label">
          <b title={file.name}>{file.name}</b>
          <span>{describe(facts)}</span>
          <Tool name="Back to the patch" icon="close" onClick={leave} />
        </div>
        <div class="tape-track">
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
        <div class="tape-choices">
          {mayHaveBrightness(facts.channels) && (
            <button
              type="button"
              title="Otherwise it is left out, as it may be depth or a centre speaker"
              aria-pressed={thirdIsBrightness.value}
              onClick={() => (thirdIsBrightness.value = !thirdIsBrightness.value)}
            >
              Channel 3 is brightness
            </button>
          )}
          {fitsInPatch(file, facts) && (
            <button type="button" title="Adds a line that plays the file, for you to bend" onClick={adopt}>
              Use in the patch
            </button>
          )}
        </div>
      </div>
    </section>
  );
}

function Notices({ openFile }: Pick<Props, 'openFile'>): VNode {
  const failure = openFile.reader.failure.value ?? openFile.trouble.value;
  const warnings = openFile.reader.warnings.value;
  return (
    <div role="status" aria-label="Sound file status">
      {failure && <p class="notice error">{failure}</p>}
      {warnings.length > 0 && <p class="notice warning">{warnings.join(' ')}</p>}
    </div>
  );
}
