import type { ComponentChildren, VNode } from 'preact';
import type { Instrument } from '../instrument';
import type { Desk } from '../storage/desk';
import { Mark } from './icons';
import { Library } from './library';

export function Header(props: {
  instrument: Instrument;
  desk: Desk;
  gallery: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  const { instrument, desk, children } = props;
  return (
    <header class="header">
      <h1>
        <Mark />
        Bowditch
      </h1>
      <p>
        <span>Draw with sound</span>
      </p>
      {props.gallery}
      <a class="tool" href="learn/">
        Learn
      </a>
      <Library desk={desk} instrument={instrument} />
      {children}
    </header>
  );
}
