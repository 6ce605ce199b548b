import type { VNode } from 'preact';
import type { Progress } from '../../build/file-loader';
import { type Diagnostic, type Fix, placeOf } from '../../syntax/diagnostic';

export const NON_FINITE =
  'This patch makes a value that is infinite, far too large or not a number, as 1 / 0 and sqrt(-1) do. It plays as 0.';
const EDITOR_LOST = 'The editor could not be loaded. Check the connection, then reload the page.';

interface Props {
  readonly problems: readonly Diagnostic[];
  readonly progress: Progress | undefined;
  /** About what is playing, and not about the text. */
  readonly warning: string | undefined;
  readonly editorLost: boolean;
  /** Whether the text has changed since the problems were found. */
  readonly stale: boolean;
  readonly onPick: (problem: Diagnostic) => void;
  readonly onFix: (fix: Fix) => void;
}

/** The one thing most worth saying about the code. The live region stays, so that changes are read out. */
export function ProblemLine(props: Props): VNode {
  return (
    <div class="problem-line" role="status" aria-label="Problems">
      {props.progress ? reading(props.progress) : mostPressing(props)}
    </div>
  );
}

const reading = ({ file, share, planned = share }: Progress): VNode => (
  <label class="notice">
    {share < 1 ? 'Reading' : 'Planning a route through'} {file} <progress value={planned} />
  </label>
);

function mostPressing({ problems, warning, editorLost, stale, onPick, onFix }: Props): VNode | undefined {
  const [first] = problems;
  if (editorLost) return <p class="notice error">{EDITOR_LOST}</p>;
  if (warning && first?.severity !== 'error') return <p class="notice warning">{warning}</p>;
  if (!first) return undefined;
  const { fix } = first;
  return (
    <div class={`notice problem ${first.severity}`}>
      <button type="button" onClick={() => onPick(first)}>
        <b>{placeOf(first)}</b> {first.message} {problems.length > 1 && <i>and {problems.length - 1} more</i>}
      </button>
      {fix && (
        <button type="button" class="problem-fix" disabled={stale} onClick={() => onFix(fix)}>
          {fix.title}
        </button>
      )}
    </div>
  );
}
