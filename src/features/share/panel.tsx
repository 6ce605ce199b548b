import { type ReadonlySignal, useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { sizeOfFile } from '../../formats/blobs';
import type { Files } from '../../formats/files';
import { fragmentFor } from '../../link/fragment';
import { LONGEST_LINK } from '../../link/limits';
import { placeOf } from '../../syntax/diagnostic';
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
          <bdi>{name}</bdi> <span>{sizeOf(sizeOfFile(bytes))}</span>
        </li>
      ))}
    </ul>
  );
}

interface Props extends PanelProps {
  /** Whether the screen shows the microphone or line input in place of the patch. */
  readonly watchingInput: ReadonlySignal<boolean> | undefined;
}

/** The ways in which whoever opens the link will see something other than what is on the screen. */
function warningsFor({ patch, playback, watchingInput }: Props): string[] {
  const error = patch.problems.value.find(({ severity }) => severity === 'error');
  const other = playback.source.value ? 'a sound file' : watchingInput?.value && 'the input';
  return [
    other &&
      `The screen shows ${other}, which is not shared. Whoever opens this gets the patch in the editor.`,
    error
      ? `Whoever opens this will see an error and no figure. ${placeOf(error)}: ${error.message}`
      : patch.unapplied.value && 'Your latest changes are shared, but the screen does not show them yet.',
  ].filter((warning) => typeof warning === 'string');
}

export function SharePanel(props: Props): VNode {
  const { doc, notice, onClose } = props;
  const link = useSignal<URL | 'too long' | undefined>(undefined);
  useSignalEffect(() => {
    let wanted = true;
    void fragmentFor(doc.shared.value).then((fragment) => {
      if (wanted)
        link.value = fragment ? new URL(`${location.origin}${location.pathname}#${fragment}`) : 'too long';
    });
    return () => (wanted = false);
  });

  const shared = doc.shared.value;
  const saveBundle = (): void =>
    void download(shared, doc.label.peek().name ?? '', true).then((said) => (notice.value = said));
  return (
    <Panel title="Share" onClose={onClose}>
      {warningsFor(props).map((warning) => (
        <p key={warning} class="notice warning" role="alert">
          {warning}
        </p>
      ))}
      {link.value instanceof URL && <Link link={link.value} files={shared.files} />}
      {link.value === 'too long' && (
        <p class="notice warning">
          This patch is too large for a link, which may be {count(LONGEST_LINK)} characters long. Send it as a
          bundle.
        </p>
      )}
      <h3>As a file</h3>
      {shared.files.size > 0 && <FileList files={shared.files} />}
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
