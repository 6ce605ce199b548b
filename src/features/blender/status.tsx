import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { OpenPatch } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import { BLENDER_ADD_ON, isServedForBlender } from '../../link/served-blender';
import { readsBlender } from '../../playback/inputs-read';
import '../../ui/connection.css';
import type { Workspace } from '../../ui/workspace';
import { BlenderFeed } from './feed';

const STARTER = `// What Blender's camera sees.
blender()

// A lower pitch shows more detail.
freq = slider(55, 10, 220)

// In Blender, with the add-on:
// Properties > Render > Bowditch > Connect`;

interface Props {
  readonly workspace: Workspace;
  /** Whether the page opened with no link, no followed file and no text of this tab's own. */
  readonly unprompted: boolean;
}

/** `live` is quiet, and the others are warnings. */
function wording({ state, picture, failed }: BlenderFeed): [tone: 'live' | 'faulty' | 'gone', string] {
  const { value } = state;
  if (failed.value) return ['faulty', "Blender's lines cannot be drawn. Reload the page."];
  if (value === 'opening') return ['live', 'Waiting for Blender.'];
  if (value === 'gone') return ['gone', 'The server has gone. Waiting for it to pass on Blender again.'];
  if (value.connected && value.fault !== undefined)
    return ['faulty', `Blender is connected. Its last message was dropped. ${value.fault}`];
  if (value.connected)
    return [
      'live',
      `Blender is connected${picture.value === 'empty' ? ', and its camera sees no lines' : ''}.`,
    ];
  if (picture.value === 'none') return ['live', `Waiting for Blender on port ${value.port}.`];
  return ['gone', `Blender has gone. Its last frame stays until it is back on port ${value.port}.`];
}

function Served({ workspace: { doc, patch, playback }, unprompted }: Props): VNode {
  const [feed] = useState(() => new BlenderFeed(playback));
  const openStarter = (): void =>
    doc.open(new OpenPatch({ text: STARTER, files: NO_FILES }, 'example', { name: 'Blender' }));
  useEffect(() => {
    if (unprompted && !doc.text.peek().includes('blender(')) openStarter();
  }, []);
  const loaded = patch.loaded.value;
  const [tone, text] = wording(feed);
  return (
    <div class={`header-strip connection ${tone}`}>
      <span role="status" aria-label="Blender">
        {text}
      </span>
      {feed.picture.value === 'none' && feed.state.value !== 'gone' && (
        <a class="link-button" href={BLENDER_ADD_ON} download>
          Get the add-on
        </a>
      )}
      {loaded && !readsBlender(loaded.program) && (
        <button type="button" class="link-button" onClick={openStarter}>
          Draw it
        </button>
      )}
    </div>
  );
}

/** Says how Blender stands, or on a page that cannot hear from it, how to get one that can. */
export function BlenderStatus(props: Props): VNode {
  if (isServedForBlender(document)) return <Served {...props} />;
  return (
    <div class="header-strip connection">
      <span role="status" aria-label="Blender">
        <code>blender()</code> is dark here. Run <code>bowditch serve --blender</code>, and open the page that
        it serves.
      </span>
    </div>
  );
}
