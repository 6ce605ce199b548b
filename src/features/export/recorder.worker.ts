import { type DraftFile, openDraft, reasonFor } from '../../export/draft-file';
import type { RecorderOrder, RecorderReport } from '../../export/protocol';

let file: DraftFile | undefined;
let frames = 0;
let turn = Promise.resolve();

async function end(fault?: string): Promise<void> {
  const passages = await file!.finish();
  file = undefined;
  self.postMessage({ passages, frames, fault } satisfies RecorderReport);
}

async function obey(order: RecorderOrder): Promise<void> {
  if (order.kind === 'begin') file = await openDraft(order.draft);
  else if (file && order.kind === 'end') await end();
  else if (file && order.kind === 'passage') {
    await file.write(order.bytes).then(
      () => (frames += order.frames),
      (error: unknown) => end(reasonFor(error)),
    );
  }
}

self.onmessage = ({ data }: MessageEvent<RecorderOrder>) => {
  turn = turn.then(() => obey(data)).catch(reportError);
};
