import type { VNode } from 'preact';
import type { SoundOutput } from '../../playback/sound-output';
import { StatusLine, StatusWarning } from '../../ui/status-line';
import { kilohertz } from './device-list';
import type { Devices } from './devices';
import type { InputDevice } from './input';
import { INPUT_TROUBLES } from './microphone';
import type { OutputDevice } from './output';

/** What must stay in view above the transport: an open microphone, direct mode, and any trouble with a device. */
export function DeviceStatus({ sound, devices }: { sound: SoundOutput; devices: Devices }): VNode {
  const { input, output, pattern, heard } = devices;
  const [chosenRate, rate] = [sound.chosenRate.value, sound.sampleRate.value];
  return (
    <>
      <InputStatus input={input} />
      {output.direct.value && (
        <StatusLine
          lamp="warning"
          action="Turn off"
          note={heard.value && <HeardChannels output={output} />}
          onClick={() => output.setDirect(false)}
        >
          <b>Direct mode</b> Full level, with DC
        </StatusLine>
      )}
      {pattern.showing.value && (
        <StatusLine action="Back to my patch" onClick={() => pattern.leave()}>
          <b>Test pattern</b>
        </StatusLine>
      )}
      {output.leftDirect.value && (
        <StatusWarning action="Dismiss" onClick={() => output.setDirect(false)}>
          Direct mode was turned off, because the output device may have changed.
        </StatusWarning>
      )}
      {output.sink.value !== output.chosen.value && (
        <StatusWarning action="Keep the default" onClick={() => void output.choose('')}>
          The chosen output is unplugged or will not open, so the sound goes to the system’s default.
        </StatusWarning>
      )}
      {rate !== chosenRate && sound.status.value.state === 'on' && (
        <StatusWarning action={`Keep ${kilohertz(rate)}`} onClick={() => sound.chooseRate(rate)}>
          The browser would not play at {kilohertz(chosenRate)}, so the sound is at {kilohertz(rate)}.
        </StatusWarning>
      )}
    </>
  );
}

/** Where direct mode sends what `hear` plays. */
function HeardChannels({ output }: { output: OutputDevice }): VNode | null {
  const spare = output.spareChannels.value;
  if (spare === undefined) return null;
  return (
    <p class="device-status-note">
      {spare === 0
        ? 'hear(…) is not played: this device has no spare channel.'
        : `hear(…) is on ${spare === 1 ? 'channel 4, in mono' : 'channels 4 and 5'}.`}
    </p>
  );
}

function InputStatus({ input }: { input: InputDevice }): VNode {
  const [stream, trouble, watching] = [input.stream.value, input.trouble.value, input.watching.value];
  const close = watching ? 'Back to the patch' : 'Close the input';
  return (
    <>
      {input.wanted.value ? (
        <StatusLine
          lamp={stream && 'live'}
          watching={watching}
          action={close}
          note={input.mayFeedBack.value && <FeedbackGuard input={input} />}
          onClick={() => input.close()}
        >
          <b>{stream ? 'Input open' : trouble ? 'No input' : 'Asking for the input…'}</b>{' '}
          {stream?.getTracks()[0]?.label}
        </StatusLine>
      ) : (
        input.asked.value && (
          <StatusLine action="Open the microphone" lit onClick={() => input.open('patch')}>
            <b>This patch listens</b>
          </StatusLine>
        )
      )}
      {trouble === 'insecure' ? (
        <StatusWarning action="Dismiss" onClick={() => input.close()}>
          {INPUT_TROUBLES[trouble]}
        </StatusWarning>
      ) : (
        trouble && (
          <StatusWarning action="Try again" onClick={() => input.retry()}>
            {INPUT_TROUBLES[trouble]}
          </StatusWarning>
        )
      )}
    </>
  );
}

function FeedbackGuard({ input }: { input: InputDevice }): VNode {
  return (
    <p class="device-status-note">
      The speakers are silent, so that they cannot howl.{' '}
      <button type="button" class="notice-action" onClick={() => input.confirmIsolated()}>
        I am on headphones or a line input
      </button>
    </p>
  );
}
