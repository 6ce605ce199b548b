import type { PatchDocument } from '../document/patch';
import type { Assets } from '../graph/value';
import type { Performance } from './patch-source';
import type { Format, Plan } from './plan';
import type { Recording } from './recording';

/** A material as plain data, which can be posted. */
export type Subject =
  | { readonly kind: 'patch'; readonly performance: Performance; readonly work: PatchDocument }
  | {
      readonly kind: 'sound';
      readonly file: Blob;
      readonly thirdIsBrightness: boolean;
      readonly look: Performance | undefined;
    }
  | { readonly kind: 'recording'; readonly recording: Recording; readonly assets: Assets | undefined };

/** To the export worker, which does one export. It is cancelled by being ended. */
export interface ExportRequest {
  readonly subject: Subject;
  readonly plan: Plan;
  readonly draft: string;
}

/** That of the plan's format, except that an MP4 becomes a MOV where its sound cannot be compressed. */
export type Extension = Format | 'mov';

export type ExportReport =
  | { readonly kind: 'progress'; readonly share: number }
  | {
      readonly kind: 'done';
      readonly blob: Blob;
      readonly extension: Extension;
      readonly notes: readonly string[];
    }
  | { readonly kind: 'failed'; readonly reason: string };

/** To the recorder's worker, in this order. */
export type RecorderOrder =
  | { readonly kind: 'begin'; readonly draft: string }
  | { readonly kind: 'passage'; readonly bytes: Uint8Array<ArrayBuffer>; readonly frames: number }
  | { readonly kind: 'end' };

/** Its one answer. It comes unasked if a passage could not be written. */
export interface RecorderReport {
  readonly passages: Blob;
  readonly frames: number;
  readonly fault: string | undefined;
}
