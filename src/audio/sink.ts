/** TypeScript's DOM types lack these, which only Chromium has. */
interface ContextWithSink extends AudioContext {
  setSinkId(sinkId: string): Promise<void>;
}

/** Milliseconds that a device has to open. */
const TIMEOUT = 3000;

export function canChooseSink(): boolean {
  return 'AudioContext' in globalThis && 'setSinkId' in AudioContext.prototype;
}

/** Sends a context's sound to a device, or with '' to the system's default. False if the browser refuses or hangs. */
export async function chooseSink(context: AudioContext, sinkId: string): Promise<boolean> {
  if (!canChooseSink()) return sinkId === '';
  const done = (context as ContextWithSink).setSinkId(sinkId).then(
    () => true,
    () => false,
  );
  return Promise.race([done, new Promise<boolean>((resolve) => setTimeout(resolve, TIMEOUT, false))]);
}

/** The rate that the system runs a device at. A context that is told no rate takes that one. */
export function rateOfSink(sinkId: string): number | undefined {
  try {
    const context = new AudioContext({ sinkId } as AudioContextOptions);
    void context.close();
    return context.sampleRate;
  } catch {
    return undefined;
  }
}
