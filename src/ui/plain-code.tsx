import type { VNode } from 'preact';
import { CHROME, FONT_FAMILY, INK, type Metrics } from '../editor/appearance';
import { highlight } from '../editor/highlight';

/** The patch as Monaco will show it, until Monaco has loaded. */
export function PlainCode({ text, metrics }: { text: string; metrics: Metrics }): VNode {
  const { fontSize, lineHeight, padding, gap, digits } = metrics;
  const numberStyle = { width: `round(${digits}ch, 1px)`, marginRight: `${gap}px`, color: CHROME.lineNumber };
  let inComment = false;

  const lines = text.split(/\r\n?|\n/).map((line, index) => {
    // The library is not loaded yet, so whatever is called is taken for a built-in.
    const { runs, endsInComment } = highlight(line, inComment, (_, called) => called);
    inComment = endsInComment;
    return (
      <div key={index}>
        <span style={numberStyle} aria-hidden="true">
          {index + 1}
        </span>
        <code>
          {runs.map(({ start, role }, run) => (
            <span key={start} style={{ color: INK[role] }}>
              {line.slice(start, runs[run + 1]?.start)}
            </span>
          ))}
        </code>
      </div>
    );
  });
  const font = `${fontSize}px / ${lineHeight}px ${FONT_FAMILY}`;
  return (
    <div class="plain-code" style={{ font, paddingBlock: `${padding}px` }}>
      {lines}
    </div>
  );
}
