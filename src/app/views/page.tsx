import type { VNode } from 'preact';
import type { Instrument } from '../instrument';
import type { Desk } from '../storage/desk';
import '../styles/page.css';
import { Code } from './code';
import { Header } from './header';
import { Screen } from './screen';
import { Transport } from './transport';

export function Page({ instrument, desk }: { instrument: Instrument; desk: Desk }): VNode {
  return (
    <main class="page">
      <Header patch={instrument.patch} desk={desk} />
      <Code instrument={instrument} />
      <Screen instrument={instrument} />
      <Transport instrument={instrument} />
    </main>
  );
}
