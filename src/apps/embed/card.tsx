import { type ReadonlySignal, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { benchQuery } from '../../features/bench/layout';
import { useBench } from '../../features/bench/use-on-figure';
import type { Figure } from '../../playback/figure';
import { placeOf } from '../../syntax/diagnostic';
import { Bar } from '../../ui/figure/bar';
import '../../ui/figure/figure.css';
import { FigureScreen } from '../../ui/figure/screen';
import { NOT_LOADED } from '../../ui/notice';
import { useLazy } from '../../ui/use-lazy';
import type { Content } from './content';
import { describe } from './description';
import { Listing } from './listing';
import { FigureNotice } from './notice';

interface Props {
  readonly figure: Figure;
  readonly content: Content;
  /** Why there is no patch. */
  readonly fault: ReadonlySignal<string | undefined>;
}

export function Card({ figure, content, fault }: Props): VNode {
  const card = useRef<HTMLDivElement>(null);
  const inSight = useSignal(false);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => (inSight.value = entries.at(-1)!.isIntersecting));
    observer.observe(card.current!);
    return () => observer.disconnect();
  }, [inSight]);
  const showing = inSight.value && !fault.value;
  // A sound whose button is out of sight would be hard to stop.
  useEffect(() => (showing ? () => figure.hush() : undefined), [figure, showing]);

  const { attached, trouble } = useBench(figure, content.bench);
  const { loaded, problems } = figure.patch;
  // They bring the parser with them, which the first picture must not wait for.
  const sliders = useLazy(
    loaded.value !== undefined &&
      [figure.doc.text.value, ...(loaded.value.program.texts?.values() ?? [])].some((text) =>
        text.includes('slider'),
      ),
    () => import('../../ui/figure/sliders'),
  );
  const error = problems.value.find(({ severity }) => severity === 'error');
  const mistake = error && `${placeOf(error)}: ${error.message}`;
  const failure = fault.value ?? (loaded.value ? undefined : mistake);
  return (
    <div class="embed" ref={card}>
      <FigureScreen
        figure={figure}
        running={showing}
        failure={failure}
        description={content.description ?? describe(figure.doc.text.value)}
      >
        {attached?.over(showing)}
      </FigureScreen>
      {!fault.value && (
        <div class="embed-panel">
          {typeof sliders === 'object' && <sliders.Sliders figure={figure} />}
          {sliders === 'lost' && <p class="notice error">{NOT_LOADED.text}</p>}
          {attached?.under}
          {trouble && <p class="notice warning">{trouble}</p>}
          {content.code !== 'hidden' && <Listing figure={figure} editable={content.code === 'editable'} />}
          <FigureNotice figure={figure} mistake={failure ? undefined : mistake} />
        </div>
      )}
      {!fault.value && (
        <Bar figure={figure} query={attached ? benchQuery(attached.bench.layout.value) : ''} />
      )}
    </div>
  );
}
