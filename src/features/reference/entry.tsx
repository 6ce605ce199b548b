import type { VNode } from 'preact';
import { INK } from '../../editor/appearance';
import { highlight } from '../../editor/highlight';
import type { Entry } from '../../editor/services/reference/entries';
import { BUILTINS } from '../../library';
import { Icon } from '../../ui/icons';

export function ReferenceEntry({
  entry,
  onPlay,
}: {
  entry: Entry;
  onPlay: (example: string) => void;
}): VNode {
  const { name, usage, summary, example, parameters } = entry;
  return (
    <article>
      <h3>
        <code>
          {parameters ? (
            <>
              <b>{name}</b>
              {usage.slice(name.length)}
            </>
          ) : (
            <b>{usage}</b>
          )}
        </code>
        {!parameters && <i>{name}</i>}
      </h3>
      <p>{summary}</p>
      {parameters?.[0] && <p class="reference-parameters">{parameters.join(' · ')}</p>}
      <button
        type="button"
        aria-label={`Play the example of ${name}: ${example}`}
        onClick={() => onPlay(example)}
      >
        <code>{example.split('\n').map(colour)}</code>
        <Icon name="play" />
      </button>
    </article>
  );
}

function colour(line: string): VNode {
  const { runs } = highlight(line, false, (word) => BUILTINS.has(word));
  return (
    <span>
      {runs.map(({ start, role }, run) => (
        <span key={start} style={{ color: INK[role] }}>
          {line.slice(start, runs[run + 1]?.start)}
        </span>
      ))}
    </span>
  );
}
