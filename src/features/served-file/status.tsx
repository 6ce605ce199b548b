import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import type { OpenDocument } from '../../document/document';
import type { Follower } from './follower';
import './status.css';

export function Following({ follower, doc }: { follower: Follower; doc: OpenDocument }): VNode {
  const { name, fault } = follower.file.value;
  const differs = useComputed(() => doc.text.value !== follower.file.value.text);
  const state = !follower.connected.value ? 'gone' : fault ? 'faulty' : 'live';
  const file = <code>{name}</code>;
  return (
    <div class={`header-strip following ${state}`}>
      <span role="status" aria-label="Followed file">
        {state === 'gone' && <>The server has gone. Waiting to follow {file} again.</>}
        {state === 'faulty' && (
          <>
            {file}: {fault}
          </>
        )}
        {state === 'live' && (
          <>
            Following {file}
            {differs.value && '. Changes here are not written to it.'}
          </>
        )}
      </span>
      {differs.value && (
        <button type="button" class="link-button" onClick={() => follower.show()}>
          Show the file
        </button>
      )}
    </div>
  );
}
