import type { ComponentChildren, VNode } from 'preact';
import { Library } from '../../features/library/button';
import type { Desk } from '../../features/library/library';
import type { Instrument } from '../../playback/playback';
import { Mark } from '../../ui/icons';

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
