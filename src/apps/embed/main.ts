// embed.html: one figure, filling a frame.
import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import '../../ui/base.css';
import { contentOf } from './content';
import { ScopeElement } from './element';
import './frame.css';
import { type FromFrame, IN_ELEMENT, type ToFrame } from './messages';

const query = new URLSearchParams(location.search);
const element = new ScopeElement();

function followAddress(): void {
  const link = location.hash ? location.href : null;
  element.show(contentOf((name) => (name === 'link' ? link : query.get(name)), ''));
  document.body.replaceChildren(element);
}

/** The page round the frame may be anyone's. It chooses the patch, and learns nothing but a height. */
function followElement(): void {
  const tell = (message: FromFrame): void => parent.postMessage(message, '*');
  addEventListener('message', ({ source, data }: MessageEvent<ToFrame>) => {
    if (source !== parent) return;
    if (data.kind === 'set') element.set(data.name, data.value).catch(console.error);
    if (data.kind !== 'show') return;
    element.show(data.content);
    if (!element.isConnected) document.body.append(element);
  });
  new ResizeObserver(() => {
    if (element.offsetHeight > 0) tell({ kind: 'height', pixels: element.offsetHeight });
  }).observe(element);
  tell({ kind: 'ready' });
}

if (query.has(IN_ELEMENT)) {
  followElement();
} else {
  element.className = 'fills-frame';
  addEventListener('hashchange', followAddress);
  followAddress();
}
