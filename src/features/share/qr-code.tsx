import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { encode } from 'uqr';

/** Bytes in the largest code, version 40 at the lowest correction (ISO/IEC 18004). */
const CAPACITY = 2953;
/** Modules of margin that the same standard asks for. */
const QUIET_ZONE = 4;

function Code({ link }: { link: string }): VNode {
  const { size, data } = useMemo(
    () => encode(link, { ecc: 'L', boostEcc: true, border: QUIET_ZONE }),
    [link],
  );
  const dark = data
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
    .join('');
  return (
    <svg role="img" aria-label="QR code of the link" viewBox={`0 0 ${size} ${size}`}>
      <path d={dark} />
    </svg>
  );
}

export function QrCode({ link }: { link: string }): VNode {
  if (link.length > CAPACITY)
    return (
      <p class="hint">
        This link is too long for a QR code, which holds {CAPACITY.toLocaleString('en')} characters.
      </p>
    );
  // An iPhone shows only video in full screen.
  if (!document.fullscreenEnabled)
    return (
      <div class="share-qr">
        <Code link={link} />
      </div>
    );
  const toggle = (code: HTMLElement): void =>
    void (document.fullscreenElement === code ? document.exitFullscreen() : code.requestFullscreen()).catch(
      () => undefined,
    );
  return (
    <button
      type="button"
      class="share-qr"
      title="Fill the screen, for a room to scan"
      onClick={({ currentTarget }) => toggle(currentTarget)}
    >
      <Code link={link} />
    </button>
  );
}
