/**
 * With no sound device Chromium plays into nothing, and only its list of devices gives that away.
 * Other browsers hide outputs from that list; they are told apart by having no `setSinkId` on a context.
 */
export function watchDevices(
  context: AudioContext,
  signal: AbortSignal,
  report: (any: boolean) => void,
): void {
  if (!('setSinkId' in context && 'mediaDevices' in navigator)) return;
  const count = (): void => {
    navigator.mediaDevices.enumerateDevices().then(
      (devices) => {
        if (!signal.aborted) report(devices.some(({ kind }) => kind === 'audiooutput'));
      },
      () => undefined,
    );
  };
  navigator.mediaDevices.addEventListener('devicechange', count, { signal });
  count();
}
