import type { Packet } from '../audio/packet';
import type { Span } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';

/** The words of a program's patterns that are sounding at the end of one of its packets. */
export const soundingIn = ({ patterns, screen }: Program, { screenValues }: Packet): Span[] =>
  patterns.flatMap((words, i) => words[screenValues[screen.length + i]!] ?? []);
