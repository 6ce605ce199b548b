// What passes between the command and render.html, which it drives.
import type { Job } from './job';
import type { ExportPlan } from './plan';
import type { SampleChunk } from './sample-source';

/** Its samples are in base64, because only JSON passes between the command and the page. */
export interface SentChunk extends Omit<SampleChunk, 'samples'> {
  readonly channels: readonly string[];
}

/** What the command puts on the page's global object. */
export interface Driver extends Pick<Job, 'write' | 'progress' | 'warn' | 'measured'> {
  readonly cue: (first: number, rate: number) => Promise<void>;
  readonly read: (count: number) => Promise<SentChunk>;
}

/** A Map cannot cross from the command, so the patch's files come as a list. */
export interface Order {
  readonly plan: ExportPlan;
  readonly assets: Job['assets'];
  readonly patch: { readonly text: string; readonly files: [string, Uint8Array][] } | undefined;
}

/** What the page puts there. It resolves with the reason if it fails. */
export interface Driven {
  fulfil: (order: Order) => Promise<string | undefined>;
}
