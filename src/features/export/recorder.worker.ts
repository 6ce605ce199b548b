import type { RecorderReport, RecorderRequest } from '../../export/protocol';
import { openTempFile, reasonFor, type TempFile } from '../../export/temp-files';

let file: TempFile | undefined;
let frames = 0;
let turn = Promise.resolve();

async function end(fault?: string): Promise<void> {
  const segments = await file!.finish();
  file = undefined;
  self.postMessage({ segments, frames, fault } satisfies RecorderReport);
}

async function carryOut(request: RecorderRequest): Promise<void> {
  if (request.kind === 'begin') file = await openTempFile(request.tempFile);
  else if (file && request.kind === 'end') await end();
  else if (file && request.kind === 'segment') {
    await file.write(request.bytes).then(
      () => (frames += request.frames),
      (error: unknown) => end(reasonFor(error)),
    );
  }
}

self.onmessage = ({ data }: MessageEvent<RecorderRequest>) => {
  turn = turn.then(() => carryOut(data)).catch(reportError);
};
