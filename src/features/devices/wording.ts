import type { InputTrouble } from './microphone';

export const INPUT_TROUBLES: Readonly<Record<InputTrouble, string>> = {
  insecure: 'Browsers give a microphone only to a page that is served over HTTPS or from localhost.',
  refused:
    'The microphone was refused. Allow it for this site, by the icon in the address bar, ' +
    'and for this browser in the system’s privacy settings.',
  none: 'No microphone or line input was found. Plug one in, and it will open.',
  busy: 'The input could not be opened. Another program may be using it.',
  unplugged: 'The input is unplugged. Plug it back in, or choose another under Sound.',
  rate: 'This browser takes an input only at the system’s own sample rate. Choose that rate under Sound.',
};

export const kilohertz = (hertz: number): string => `${hertz / 1000}\u00a0kHz`;
