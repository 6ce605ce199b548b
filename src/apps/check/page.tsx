// The script of check.html.
import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import { render, type VNode } from 'preact';
import { useRef } from 'preact/hooks';
import '../../ui/base.css';
import { CopyField } from '../../ui/copy-field';
import { Mark } from '../../ui/icons';
import type { CheckResult, Finding } from './check';
import './page.css';
import { CheckRun, CHECKS } from './run';

const LABELS: Readonly<Record<CheckResult, string>> = {
  passed: 'Passed',
  limited: 'Limited',
  failed: 'Failed',
};

function summaryOf(findings: readonly Finding[]): string {
  const counts = Object.keys(LABELS).flatMap((verdict) => {
    const count = findings.filter((finding) => finding.verdict === verdict).length;
    return count > 0 ? `${count} ${verdict}` : [];
  });
  return `Done: ${counts.join(', ')}.`;
}

function Results({ run }: { run: CheckRun }): VNode {
  const findings = run.findings.value;
  return (
    <ol class="check-list" aria-label="Checks">
      {CHECKS.map(({ name }, i) => {
        const finding = findings[i];
        const isCurrent = run.running.value && i === findings.length;
        return (
          <li key={name} data-verdict={finding?.verdict}>
            <h2>{name}</h2>
            <b>{finding ? LABELS[finding.verdict] : isCurrent && 'Checking…'}</b>
            {finding && <p>{finding.text}</p>}
            {finding && i === 0 && <ToneQuestion run={run} />}
          </li>
        );
      })}
    </ol>
  );
}

function ToneQuestion({ run: { heard } }: { run: CheckRun }): VNode {
  return (
    <div class="check-question" role="group" aria-label="Did you hear the tone?">
      <span>Did you hear the tone?</span>
      {(['Yes', 'No'] as const).map((answer) => (
        <button
          key={answer}
          type="button"
          class="action"
          aria-pressed={heard.value === answer}
          onClick={() => (heard.value = answer)}
        >
          {answer}
        </button>
      ))}
    </div>
  );
}

function CheckPage({ run }: { run: CheckRun }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [running, findings] = [run.running.value, run.findings.value];
  const done = !running && findings.length > 0;
  return (
    <main class="check">
      <a class="check-home" href="./">
        <Mark />
        Bowditch
      </a>
      <header>
        <div>
          <h1>Check this device</h1>
          <p>
            This runs Bowditch’s engine, sound, picture and exports against known answers. It plays a quiet
            tone, and takes about half a minute. Nothing is sent anywhere.
          </p>
          <button
            type="button"
            class="action lit"
            aria-disabled={running}
            onClick={() => void run.start(canvas.current!)}
          >
            {done ? 'Run them again' : 'Run the checks'}
          </button>
          <p role="status">
            {done ? summaryOf(findings) : running && `Check ${findings.length + 1} of ${CHECKS.length}…`}
          </p>
        </div>
        <canvas
          ref={canvas}
          role="img"
          aria-label="The figure that is being checked"
          hidden={findings.length < 2}
        />
      </header>
      <Results run={run} />
      <section>
        <h2>Report</h2>
        <p>
          Paste this into a bug report. It names your browser and graphics card, and holds none of your
          patches.
        </p>
        <CopyField name="report" text={run.report.value} rows={12} lit={done} />
      </section>
    </main>
  );
}

render(<CheckPage run={new CheckRun()} />, document.body);
