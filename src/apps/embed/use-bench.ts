import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { layoutOf } from '../../features/bench/parts';
import type { Fitting } from '../../features/bench/views/fitting';
import type { Figure } from '../../playback/figure';

const LOST = 'The bench could not be loaded. Check the connection, then reload the page.';

/** Loads the bench for a figure that asks for one, and fits it. */
export function useFitting(
  figure: Figure,
  words: string | undefined,
): { fitting?: Fitting; trouble?: string } {
  const state = useSignal<ReturnType<typeof useFitting>>({});
  useEffect(() => {
    if (words === undefined) return undefined;
    let wanted = true;
    import('../../features/bench/views/fitting')
      .then(({ fitBench }) => {
        if (!wanted) return;
        const fitting = fitBench(figure, layoutOf(words));
        figure.attach(fitting.bench.history);
        state.value = { fitting };
      })
      .catch(
        (error: unknown) => (state.value = { trouble: error instanceof RangeError ? error.message : LOST }),
      );
    return () => {
      wanted = false;
      figure.attach(undefined);
      state.value = {};
    };
  }, [figure, state, words]);
  return state.value;
}
