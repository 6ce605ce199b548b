import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Figure } from '../../playback/figure';
import { layoutOf } from './layout';
import type { FigureBench } from './views/on-figure';

const NOT_LOADED = 'The bench could not be loaded. Check the connection, then reload the page.';

/** Loads the bench for a figure that asks for one, and attaches it to the figure. */
export function useBench(
  figure: Figure,
  words: string | undefined,
): { attached?: FigureBench; trouble?: string } {
  const state = useSignal<ReturnType<typeof useBench>>({});
  useEffect(() => {
    if (words === undefined) return undefined;
    let wanted = true;
    import('./views/on-figure')
      .then(({ benchOn }) => {
        if (!wanted) return;
        const attached = benchOn(figure, layoutOf(words));
        figure.attach(attached.bench.history);
        state.value = { attached };
      })
      .catch(
        (error: unknown) =>
          (state.value = { trouble: error instanceof RangeError ? error.message : NOT_LOADED }),
      );
    return () => {
      wanted = false;
      figure.attach(undefined);
      state.value = {};
    };
  }, [figure, state, words]);
  return state.value;
}
