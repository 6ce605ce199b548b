import type { VNode } from 'preact';
import type { Instrument } from '../instrument';
import '../styles/page.css';
import { Code } from './code';
import { Header } from './header';
import { Screen } from './screen';
import { Transport } from './transport';

export function Page({ instrument }: { instrument: Instrument }): VNode {
  return (
    <main class="page">
      <Header patch={instrument.patch} />
      <Code patch={instrument.patch} nonFinite={instrument.nonFinite} />
      <Screen instrument={instrument} />
      <Transport instrument={instrument} />
    </main>
  );
}
