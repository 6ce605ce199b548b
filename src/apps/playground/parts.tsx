// The playground's state: the document, its compiler and its playback, and the features that must be there from the start.
import { type Signal, signal } from '@preact/signals';
import type { VNode } from 'preact';
import { LivePatch } from '../../build/live-patch';
import { WorkerClient } from '../../build/worker-client';
import { FIRST_PATCH } from '../../document/first-patch';
import { OpenPatch } from '../../document/patch';
import { DeviceLoader } from '../../features/devices/loader';
import type { Purpose } from '../../features/library/button';
import type { LibraryCommands } from '../../features/library/commands';
import { hasOwnText, Library } from '../../features/library/library';
import { PerformanceMode } from '../../features/performance/mode';
import { AddressBar, keepStepThroughReloads, readFollowedLink } from '../../features/share/address-bar';
import { SoundFilePlayer } from '../../features/sound-file/player';
import { HeavyPatches, rememberedRate, rememberedTiming } from '../../features/transport/settings';
import { NO_FILES } from '../../formats/files';
import { servedFile } from '../../link/served-file';
import { Playback } from '../../playback/playback';
import { NOT_LOADED, type Notice } from '../../ui/notice';
import type { Workspace } from '../../ui/workspace';

export interface PlaygroundParts {
  readonly workspace: Workspace;
  readonly library: Library;
  readonly loadLibraryCommands: () => Promise<LibraryCommands>;
  readonly libraryShown: Signal<Purpose | undefined>;
  /** Only in a page that `bowditch serve` has given a file. */
  readonly servedStatus: VNode | undefined;
  /** Whether it opened with no link, no followed file and no text of this tab's own. */
  readonly unprompted: boolean;
  readonly devices: DeviceLoader;
  readonly soundFiles: SoundFilePlayer;
  readonly performance: PerformanceMode;
}

export async function createParts(): Promise<PlaygroundParts> {
  keepStepThroughReloads();
  const reloaded = hasOwnText();
  const served = servedFile(document);
  const [link, following] = await Promise.all([
    readFollowedLink(reloaded),
    served && import('../../features/served-file/follower'),
  ]);
  const library = await Library.open({
    linked: link?.patch,
    served: served && new OpenPatch({ text: served.text, files: NO_FILES }, 'served', { name: served.name }),
    fallback: new OpenPatch({ text: FIRST_PATCH, files: NO_FILES }, 'example', { name: 'Bloom' }),
  });

  const { doc, autosave } = library;
  const compiler = new WorkerClient();
  const playback = new Playback({
    rate: rememberedRate(),
    heavy: new HeavyPatches(),
    onPort: (port) => compiler.connect(port),
  });
  const patch = new LivePatch(
    doc,
    (job) => compiler.compile(job),
    playback,
    rememberedTiming(),
    playback.output.sampleRate,
  );
  const workspace = { doc, patch, playback, notice: signal<Notice | undefined>(undefined) };
  patch.start();
  // What a notice said was done may be what has just been undone.
  doc.listen(({ direction }) => {
    if (direction && workspace.notice.peek()?.tone === 'done') workspace.notice.value = undefined;
  });

  new AddressBar(workspace, {
    changes: autosave.changes,
    claim: () => autosave.claim(),
    find: (anyTab) => library.ownWork(anyTab),
  }).watch(link);
  let commands: LibraryCommands | undefined;
  let servedStatus: VNode | undefined;
  if (served && following) {
    const { Follower, Following } = following;
    const start = link?.patch ? 'linked' : reloaded ? 'reloaded' : 'fresh';
    servedStatus = <Following follower={new Follower(served, doc, start)} doc={doc} />;
  }
  return {
    workspace,
    library,
    loadLibraryCommands: () =>
      import('../../features/library/commands').then(
        ({ LibraryCommands }) => (commands ??= new LibraryCommands(library, workspace.notice)),
      ),
    libraryShown: signal(undefined),
    servedStatus,
    unprompted: !link && !served && !reloaded,
    devices: new DeviceLoader(workspace),
    soundFiles: new SoundFilePlayer(doc, playback),
    performance: new PerformanceMode(),
  };
}

/** Does what is meant by dropping or choosing files. Says whether something was opened. */
export async function openFiles(
  parts: PlaygroundParts,
  files: readonly (File | FileSystemEntry)[],
): Promise<boolean> {
  const { workspace, libraryShown, soundFiles } = parts;
  if (files.length === 0) return false;
  const loading = [
    parts.loadLibraryCommands(),
    import('../../features/library/backup/start'),
    import('../../features/file-import/import-files'),
  ] as const;
  const [library, backups, importer] = await Promise.all(loading).catch(() => [] as undefined[]);
  const loose = files.filter((each) => each instanceof File);
  if (library && (await backups?.restoreIfBackup(library, loose, () => (libraryShown.value ??= 'browsing'))))
    return false;
  const recipients = { doc: workspace.doc, playSound: (file: File) => soundFiles.open(file) };
  const notice = (workspace.notice.value = (await importer?.importFiles(files, recipients)) ?? NOT_LOADED);
  return notice.tone !== 'error';
}
