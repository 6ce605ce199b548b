const CHANNEL = 'bowditch.restored';

export function announceRestore(): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(null);
  channel.close();
}

/** Calls `listener` when a backup has been restored in any tab. Returns what stops it. */
export function onRestore(listener: () => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = listener;
  return () => channel.close();
}
