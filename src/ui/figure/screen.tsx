import { useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Figure } from '../../playback/figure';
import { readsMouse } from '../../playback/inputs-read';
import { useLazy } from '../use-lazy';
import { CanvasView } from './canvas-view';

const NO_WEBGL = 'The picture needs WebGL2, which is missing or does not work in this browser.';

interface Props {
  readonly figure: Figure;
  readonly running: boolean;
  readonly description: string;
  /** Shown in the place of the picture. */
  readonly failure: string | undefined;
  readonly children: ComponentChildren;
}

export function FigureScreen({ figure, running, description, failure, children }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const fault = useSignal<string | undefined>(undefined);
  useEffect(() => {
    if (!running) return undefined;
    const canvasView = new CanvasView(canvas.current!, figure, () => (fault.value = NO_WEBGL));
    return () => canvasView.close();
  }, [figure, running, fault]);

  const program = figure.patch.loaded.value?.program;
  const needsHandles =
    readsMouse(program) || program?.controls.some(({ kind }) => kind === 'handle') === true;
  const handles = useLazy(needsHandles, () => import('../handles/handles'));
  const message = failure ?? fault.value;
  return (
    <div class="embed-glass">
      <div>
        <canvas ref={canvas} role="img" aria-label={description} hidden={Boolean(message)} />
        {!message && children}
        {message && <p role="alert">{message}</p>}
        {!message && typeof handles === 'object' && (
          <handles.Handles patch={figure.patch} playback={figure} />
        )}
      </div>
    </div>
  );
}
