import libjpeg from '@cwasm/jpeg-turbo/jpeg-turbo.wasm?url&inline';
import { instantiate } from './c-library';
import { fromBytes, type Pixels, type Size } from './pixels';

/** TJPF_RGBA and TJPF_CMYK, in turbojpeg.h. */
const [RGBA, CMYK] = [7, 11];

interface TurboJpeg {
  tjInitDecompress(): number;
  /** A handle; the file and its length; the pixels' address, width, bytes a row, height and format; flags. 0 is success. */
  tjDecompress2(...parameters: number[]): number;
}

/** With libjpeg-turbo. Nothing, if the file is damaged. */
export async function decodeTurbo(bytes: Uint8Array, size: Size, cmyk: boolean): Promise<Pixels | undefined> {
  const { functions, allocate, copyIn, bytesAt } = await instantiate<TurboJpeg>(libjpeg);
  const { width, height } = size;
  const [input, output] = [copyIn(bytes), allocate(4 * width * height)];
  try {
    const handle = functions.tjInitDecompress();
    if (
      functions.tjDecompress2(
        handle,
        input,
        bytes.length,
        output,
        width,
        4 * width,
        height,
        cmyk ? CMYK : RGBA,
        0,
      )
    )
      return undefined;
  } catch {
    return undefined;
  }
  const data = bytesAt(output, 4 * width * height);
  // Inks are stored as the light that they let through.
  for (let at = 0; cmyk && at < data.length; at += 4) {
    for (let i = 0; i < 3; i++) data[at + i] = Math.round((data[at + i]! * data[at + 3]!) / 0xff);
    data[at + 3] = 0xff;
  }
  return fromBytes(data, size, 4);
}
