import { useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import type { Files } from '../../formats/files';
import { fragmentFor } from '../../link/fragment';
import { LONGEST_LINK } from '../../link/limits';
import { CopyField } from '../../ui/copy-field';
import { download } from '../../ui/download';
import { Panel, type PanelProps } from '../../ui/panel';
import { Embedding } from './embedding';
import { QrCode } from './qr-code';
import './share.css';

/** Characters in a message on Discord, the shortest of the common chat apps. */
const CHAT_MESSAGE = 2000;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

const count = (number: number): string => number.toLocaleString('en');
const sizeOf = (bytes: number): string =>
  bytes < 1024 ** 2 ? `${Math.ceil(bytes / 1024)} kB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;

function Link({ link, files }: { link: URL; files: Files }): VNode {
  const { href, hostname } = link;
  return (
    <>
      <CopyField name="link" text={href} rows={1} lit />
      <p class="hint">
        The whole patch is in these {count(href.length)} characters{files.size > 0 && ', with its files'}.
        Nothing is uploaded.
        {href.length > CHAT_MESSAGE && ' Some chat apps cut a link this long: a bundle is safer there.'}
        {LOOPBACK.test(hostname) && ' This address opens only on a computer that is running Bowditch.'}
      </p>
      <QrCode link={href} />
    </>
  );
}

function FileList({ files }: { files: Files }): VNode {
  return (
    <ul class="share-files" aria-label="Files">
      {[...files].map(([name, bytes]) => (
        <li key={name}>
          <bdi>{name}</bdi> <span>{sizeOf(bytes.length)}</span>
        </li>
      ))}
    </ul>
  );
}

export function SharePanel({ doc, notice, onClose }: PanelProps): VNode {
  const link = useSignal<URL | 'too long' | undefined>(undefined);
  useSignalEffect(() => {
    let wanted = true;
    void fragmentFor(doc.shared.value).then((fragment) => {
      if (wanted)
        link.value = fragment ? new URL(`${location.origin}${location.pathname}#${fragment}`) : 'too long';
    });
    return () => (wanted = false);
  });

  const patch = doc.shared.value;
  const saveBundle = (): void => void (notice.value = download(patch, doc.label.peek().name ?? '', true));
  return (
    <Panel title="Share" onClose={onClose}>
      {link.value instanceof URL && <Link link={link.value} files={patch.files} />}
      {link.value === 'too long' && (
        <p class="notice warning">
          This patch is too large for a link, which may be {count(LONGEST_LINK)} characters long. Send it as a
          bundle.
        </p>
      )}
      <h3>As a file</h3>
      {patch.files.size > 0 && <FileList files={patch.files} />}
      <div class="share-bundle">
        <p class="hint">A zip of patch and files. Drop it here to open it.</p>
        <button
          type="button"
          class={link.value === 'too long' ? 'action lit' : 'action'}
          onClick={saveBundle}
        >
          Download bundle
        </button>
      </div>
      {link.value instanceof URL && <Embedding link={link.value} />}
    </Panel>
  );
}
