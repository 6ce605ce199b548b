import type { DecodeWhole } from '../formats/sound/codec';
import { FormatError } from '../formats/text';
import type { DecodeRequest } from './protocol';

/** For the compile worker, which has no audio context of its own. */
export const decodeOnPage: DecodeWhole = (...decode) =>
  new Promise((resolve, reject) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<Blob | string>) => {
      port1.close();
      if (typeof data === 'string') reject(new FormatError(data));
      else resolve(data);
    };
    self.postMessage({ decode, port: port2 } satisfies DecodeRequest, { transfer: [port2] });
  });
