import { type ReadonlySignal, useSignal, useSignalEffect } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { PatchDocument } from '../../../document/patch';
import { Figure } from '../../../playback/figure';
import { FigureScreen } from '../../../ui/figure/screen';
import { describeSight } from '../description';
import { Sight } from '../sight';
import { Arrows } from './plot';

/** Milliseconds that a slider must rest before its figure is looked at, which takes longer than a frame. */
const REST = 250;

/** A live figure, and what it draws once it has come to rest. */
export interface Specimen {
  readonly figure: Figure;
  readonly sight: ReadonlySignal<Sight | undefined>;
}

export function useSpecimen(work: PatchDocument): Specimen {
  const figure = useMemo(() => new Figure(), []);
  const sight = useSignal<Sight | undefined>(undefined);
  useEffect(() => figure.open(work), [figure, work]);
  useEffect(() => () => figure.hush(), [figure]);
  useSignalEffect(() => {
    const loaded = figure.patch.loaded.value;
    sight.value = undefined;
    const timer = loaded && setTimeout(() => (sight.value = new Sight(loaded.program)), REST);
    return () => clearTimeout(timer);
  });
  return { figure, sight };
}

export const wordsFor = ({ sight }: Specimen, directed: boolean): string =>
  sight.value ? describeSight(sight.value, directed) : 'The figure is changing.';

interface Props {
  readonly specimen: Specimen;
  readonly name: string;
  readonly directed: boolean;
  readonly children?: ComponentChildren;
}

export function SpecimenGlass({ specimen, name, directed, children }: Props): VNode {
  const sight = specimen.sight.value;
  return (
    <FigureScreen
      figure={specimen.figure}
      running
      description={`${name}. ${wordsFor(specimen, directed)}`}
      failure={undefined}
    >
      {directed && sight && <Arrows sight={sight} />}
      {children}
    </FigureScreen>
  );
}
