// The playground's layout: which feature goes where.
import { useComputed, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { SavedKits } from '../../editor/monaco/tab-strip';
import { benchOverlay } from '../../features/bench/slot';
import { Code, Flash } from '../../features/code/code';
import { LazyDeviceStatus } from '../../features/devices/loader';
import { exportIndicator } from '../../features/export/indicator-slot';
import { FileDrop } from '../../features/file-import/drop-zone';
import { LibraryButton } from '../../features/library/button';
import { PatchName } from '../../features/library/patch-name';
import { LazyMidiStatus } from '../../features/midi/lazy-status';
import { PerformanceTools } from '../../features/performance/tools';
import { Screen } from '../../features/screen/screen';
import { SoundFileBar } from '../../features/sound-file/bar';
import { Transport } from '../../features/transport/transport';
import { isServedForBlender } from '../../link/served-blender';
import { readsBlender, readsStream } from '../../playback/inputs-read';
import { Mark } from '../../ui/icons';
import { Toast } from '../../ui/notice';
import { listenForShortcuts } from '../../ui/shortcuts';
import { Tool } from '../../ui/tool';
import { useLazy } from '../../ui/use-lazy';
import './page.css';
import { PanelButtons, type PanelName, SidePanel } from './panels';
import { openFiles, type PlaygroundParts } from './parts';

/** A part of the page, once it has loaded. The page does without one that cannot be. */
function usePart<Part extends object>(needed: boolean, load: () => Promise<Part>): Part | undefined {
  const part = useLazy(needed, load);
  return part === 'lost' ? undefined : part;
}

export function Page({ parts }: { parts: PlaygroundParts }): VNode {
  const { workspace, library, libraryShown, servedStatus, devices, soundFiles, performance: mode } = parts;
  const { doc, patch, playback, notice } = workspace;
  const performing = mode.performing.value;
  const panel = useSignal<PanelName | undefined>(
    new URLSearchParams(location.search).has('bench') ? 'bench' : undefined,
  );
  const opener = useRef<Element | null>(null);
  const toggle = (name: PanelName): void => {
    opener.current = document.activeElement;
    panel.value = panel.value === name ? undefined : name;
  };
  const close = (): void => {
    panel.value = undefined;
    if (opener.current instanceof HTMLElement) opener.current.focus();
  };
  useEffect(
    () =>
      listenForShortcuts({
        apply: () => patch.apply(),
        stop: () => playback.act('stop'),
        'toggle-code': performing ? () => mode.toggleCode() : undefined,
      }),
    [patch, playback, mode, performing],
  );
  // Of the panels only the gallery shows in performance mode. Escape closes it first, wherever the focus is.
  const covering = performing && panel.value === 'gallery';
  useLayoutEffect(() => (covering ? mode.beforeLeaving(close) : undefined), [mode, covering]);

  const tour = usePart(patch.compiled.value, () => import('../../features/tour/tour'));
  const sketch = usePart(patch.compiled.value, () => import('../../features/sketch/toolbar'));
  const hasTimeline = useComputed(() => patch.loaded.value?.program.timeline !== undefined).value;
  const timeline = usePart(hasTimeline, () => import('../../features/timeline/timeline'));
  const hasBlender = useComputed(
    () => isServedForBlender(document) || readsBlender(patch.loaded.value?.program),
  ).value;
  const blender = usePart(hasBlender, () => import('../../features/blender/status'));
  const hasWebcam = useComputed(() => readsStream(patch.loaded.value?.program, 'webcam')).value;
  const webcam = usePart(hasWebcam, () => import('../../features/webcam/status'));
  const hasCamera = useComputed(() => /\bcamera\b(?!:)/.test(patch.loaded.value?.text ?? '')).value;
  const orbit = usePart(hasCamera, () => import('../../features/orbit/orbit'));
  const drop = (files: readonly (File | FileSystemEntry)[]): void => {
    libraryShown.value = undefined;
    void openFiles(parts, files);
  };

  const loadSavedKits = (): Promise<SavedKits> =>
    import('../../features/library/saved-kits').then(({ SavedCopies }) => new SavedCopies(library, patch));

  const layout = performing ? 'performing' : panel.value ? 'reading' : '';
  return (
    <>
      <main class={`page ${layout}`} data-code-hidden={mode.codeHidden.value || undefined}>
        <header class="header">
          <h1>
            <Mark />
            Bowditch
          </h1>
          <PatchName doc={doc} />
          <button
            type="button"
            class="tool gallery-button"
            aria-expanded={panel.value === 'gallery'}
            onClick={() => toggle('gallery')}
          >
            Gallery
          </button>
          <a class="tool" href="learn/">
            Learn
          </a>
          <LibraryButton
            library={library}
            loadCommands={parts.loadLibraryCommands}
            notice={notice}
            shown={libraryShown}
            drawn={patch.compiled}
            onFiles={(files) => openFiles(parts, files)}
          />
          {servedStatus}
          {hasBlender && blender && (
            <blender.BlenderStatus workspace={workspace} unprompted={parts.unprompted} />
          )}
          {!performing && (
            <Tool
              name="Reference"
              icon="book"
              expanded={panel.value === 'reference'}
              onClick={() => toggle('reference')}
            />
          )}
          {performing && timeline && <timeline.TimelineButton workspace={workspace} />}
          <PerformanceTools mode={mode} />
        </header>
        <Code {...workspace} loadSavedKits={loadSavedKits}>
          {tour && <tour.TourCard doc={doc} />}
        </Code>
        <Flash count={patch.applications} />
        {panel.value && <SidePanel key={panel.value} name={panel.value} parts={parts} onClose={close} />}
        <Screen
          {...workspace}
          under={
            <>
              {orbit && <orbit.Orbit {...workspace} />}
              {benchOverlay.value}
            </>
          }
          over={
            sketch && (
              <sketch.SketchToolbar {...workspace}>
                {tour && <tour.TourOffer doc={doc} />}
              </sketch.SketchToolbar>
            )
          }
        >
          {exportIndicator.value}
        </Screen>
        <Transport {...workspace}>
          <LazyDeviceStatus {...workspace} loader={devices} />
          {webcam && <webcam.WebcamStatus {...workspace} />}
          <LazyMidiStatus {...workspace} />
          <PanelButtons open={panel.value} onToggle={toggle} />
          <SoundFileBar {...workspace} player={soundFiles} />
        </Transport>
        {timeline && <timeline.Timeline workspace={workspace} performing={performing} />}
      </main>
      <Toast notice={notice} hidden={libraryShown.value !== undefined} />
      <FileDrop onDrop={drop} />
    </>
  );
}
