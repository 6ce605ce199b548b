import type { PostedFile } from '../formats/blobs';
import type { Job } from './job';
import type { Levels } from './levels';
import type { PatchSetup } from './patch-source';
import type { ExportFormat } from './plan';
import type { Recording } from './recording';

/** What goes inside a PNG. */
export interface PostedPatch {
  readonly text: string;
  readonly files: readonly (readonly [name: string, file: PostedFile])[];
}

/** What an export is made from, as plain data, which can be posted. */
export type ExportInput =
  | { readonly kind: 'patch'; readonly setup: PatchSetup; readonly patch: PostedPatch }
  | {
      readonly kind: 'sound';
      readonly file: Blob;
      readonly thirdIsBrightness: boolean;
      readonly look: PatchSetup | undefined;
    }
  | { readonly kind: 'recording'; readonly recording: Recording };

/** To the export worker, which does one export. It is cancelled by being ended. */
export interface ExportRequest extends Pick<Job, 'plan' | 'history' | 'overrides'> {
  readonly input: ExportInput;
  readonly tempFile: string;
}

/** That of the plan's format, except that an MP4 becomes a MOV where its sound cannot be compressed. */
export type Extension = ExportFormat | 'mov';

export type ExportReport =
  | { readonly kind: 'progress'; readonly share: number }
  | {
      readonly kind: 'done';
      readonly blob: Blob;
      readonly extension: Extension;
      readonly notes: readonly string[];
      readonly levels: Levels | undefined;
    }
  | { readonly kind: 'failed'; readonly reason: string };

/** To the recorder's worker, in this order. */
export type RecorderRequest =
  | { readonly kind: 'begin'; readonly tempFile: string }
  | { readonly kind: 'segment'; readonly bytes: Uint8Array<ArrayBuffer>; readonly frames: number }
  | { readonly kind: 'end' };

/** Its one answer. It comes unasked if a segment could not be written. */
export interface RecorderReport {
  readonly segments: Blob;
  readonly frames: number;
  readonly fault: string | undefined;
}
