const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

type Cleanup = () => void | Promise<void>;

const pending = new Set<() => Promise<void>>();
let interrupted = false;

function listen(method: 'on' | 'off'): void {
  for (const signal of SIGNALS) process[method](signal, interrupt);
}

/** The process still dies of the signal, as a shell expects. A second one ends it at once. */
function interrupt(signal: NodeJS.Signals): void {
  interrupted = true;
  listen('off');
  void Promise.allSettled([...pending].map((cleanup) => cleanup())).then(() =>
    process.kill(process.pid, signal),
  );
}

/** Like `finally`, but Ctrl+C runs the cleanup too. */
export async function withCleanup<Result>(cleanup: Cleanup, action: () => Promise<Result>): Promise<Result> {
  let cleaning: Promise<void> | undefined;
  const once = (): Promise<void> => (cleaning ??= Promise.resolve().then(cleanup));
  if (pending.add(once).size === 1) listen('on');
  try {
    return await action();
  } finally {
    await once();
    // If the action failed, that is because of the cleanup, and needs no message. The timer keeps the process alive until the signal ends it.
    if (interrupted) await new Promise(() => setInterval(() => undefined, 1000));
    pending.delete(once);
    if (pending.size === 0) listen('off');
  }
}
