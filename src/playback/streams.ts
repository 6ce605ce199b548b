// Connects the sources of frames that arrive as a patch plays to the engine, wherever that is.
import { effect } from '@preact/signals';
import { Streams } from '../engine/streams';
import type { FrameData, Stream } from '../graph/signal';
import type { Program } from '../wasm/program';
import type { Playback } from './playback';

/** What makes the frames of one stream. */
export interface StreamSource {
  /** The engine has come to this frame. A live source, whose newest frame is always drawn, is never told. */
  want?(number: number): void;
  close(): void;
}

/** Gives the engine a frame, which must not be empty, and must not be changed afterward. Numbers count from 0. */
export type PutFrame = (number: number, data: FrameData, place?: number) => void;

interface Connected {
  readonly streams: Streams;
  /** By the keys of their streams. */
  readonly sources: Map<string, StreamSource>;
}

const connected = new WeakMap<Playback, Connected>();

function connect(playback: Playback): Connected {
  const sources = new Map<string, StreamSource>();
  const made = { sources, streams: new Streams((key, number) => sources.get(key)?.want?.(number)) };
  connected.set(playback, made);
  return made;
}

export const streamsOf = ({ clips }: Program): Stream[] =>
  clips.flatMap((clip) => ('stream' in clip && clip.stream) || []);

/** Keeps a source open for each stream of one kind, for as long as a program that plays has it. Returns how to stop. */
export function feedStreams(
  playback: Playback,
  kind: Stream['source'],
  open: (stream: Stream, put: PutFrame) => StreamSource,
): () => void {
  const { sources, streams } = connected.get(playback) ?? connect(playback);
  const keys = new Set<string>();
  const close = (key: string): void => {
    sources.get(key)?.close();
    sources.delete(key);
    keys.delete(key);
    playback.sendFrame({ key, number: 0, data: undefined }, streams);
  };
  const stop = effect(() => {
    const loaded = playback.loaded.value;
    if (!loaded) return;
    const needed = streamsOf(loaded.program).filter(({ source }) => source === kind);
    // Until the latest program has taken over, the one before it may still be playing.
    if (playback.version.value === loaded.version)
      for (const key of keys) if (!needed.some((stream) => stream.key === key)) close(key);
    for (const stream of needed) {
      const { key } = stream;
      if (keys.has(key)) continue;
      keys.add(key);
      playback.sendFrame({ key, number: 0, data: undefined }, streams);
      const put: PutFrame = (number, data, place) => {
        if (keys.has(key)) playback.sendFrame({ key, number, data, place }, streams);
      };
      sources.set(key, open(stream, put));
    }
  });
  return () => {
    stop();
    keys.forEach(close);
  };
}
