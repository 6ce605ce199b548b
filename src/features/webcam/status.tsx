import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { StatusLine, StatusWarning } from '../../ui/status-line';
import type { Workspace } from '../../ui/workspace';
import { Webcam, type WebcamTrouble } from './webcam';

const TROUBLES: Readonly<Record<WebcamTrouble, string>> = {
  insecure: 'Browsers give a camera only to a page that is served over HTTPS or from localhost.',
  refused:
    'The camera was refused. Allow it for this site, by the icon in the address bar, ' +
    'and for this browser in the system’s privacy settings.',
  none: 'No camera was found.',
  busy: 'The camera could not be turned on. Another program may be using it.',
  unplugged: 'The camera was unplugged.',
  failed: 'The camera’s pictures could not be drawn. Check the connection.',
};

function Line({ webcam }: { webcam: Webcam }): VNode {
  const [stream, trouble] = [webcam.stream.value, webcam.trouble.value];
  if (trouble) {
    return (
      <StatusWarning action="Try the camera again" onClick={() => webcam.allow()}>
        {TROUBLES[trouble]}
      </StatusWarning>
    );
  }
  if (!webcam.allowed.value) {
    return (
      <StatusLine action="Turn on the camera" lit onClick={() => webcam.allow()}>
        <b>This patch uses a camera</b>
      </StatusLine>
    );
  }
  return (
    <StatusLine
      lamp={stream && 'live'}
      action="Turn off the camera"
      onClick={() => (webcam.allowed.value = false)}
    >
      <b>{stream ? 'Camera on' : 'Asking for the camera…'}</b>{' '}
      {webcam.cameras.value.length > 1 && (
        <button type="button" class="notice-action" onClick={() => webcam.useNextCamera()}>
          Switch
        </button>
      )}{' '}
      {stream?.getTracks()[0]?.label}
    </StatusLine>
  );
}

/** The line above the transport, which is there for as long as the patch asks for the camera. */
export function WebcamStatus(workspace: Workspace): VNode {
  const [webcam] = useState(() => new Webcam(workspace));
  return (
    <div role="status" aria-label="Camera">
      {webcam.asked.value && <Line webcam={webcam} />}
    </div>
  );
}
