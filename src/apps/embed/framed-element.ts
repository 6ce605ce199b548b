// `<bowditch-scope>` for other people's pages. No worker or worklet can be started across origins, and no
// module loaded without CORS headers. So this is a classic script, and the figure runs in a frame of the site's.
import type { ControlValue } from '../../engine/controls';
import { ATTRIBUTES, contentOf, dedent, TAG } from './content';
import { type FromFrame, IN_ELEMENT, type ToFrame } from './messages';

const script = (document.currentScript ??
  document.querySelector(`script[src*="${TAG}.js"]`)) as HTMLScriptElement;
const VIEW = new URL(`embed.html?${IN_ELEMENT}`, script.src);

const STYLE = new CSSStyleSheet();
STYLE.replaceSync(`
  :host { display: inline-block; width: 400px; max-width: 100%; vertical-align: top; }
  :host([hidden]) { display: none; }
  ::slotted(iframe) {
    display: block; width: 100%; aspect-ratio: 8 / 9; border: 0; border-radius: 18px; background: #090b0b;
  }
`);

class FramedScope extends HTMLElement {
  static readonly observedAttributes = ATTRIBUTES;

  readonly #frame = document.createElement('iframe');
  /** What a script has set since the patch last changed. A frame that is moved starts afresh, and needs it again. */
  readonly #settings = new Map<string, ControlValue>();
  #patch = '';
  #ready = false;

  constructor() {
    super();
    const shadow = this.attachShadow({ mode: 'open' });
    shadow.adoptedStyleSheets = [STYLE];
    // Frames in a shadow tree cannot find each other to share a WebGL context, so this one is only slotted in.
    this.#frame.slot = shadow.appendChild(document.createElement('slot')).name = 'frame';
    Object.assign(this.#frame, { loading: 'lazy', allow: 'autoplay; screen-wake-lock', src: VIEW.href });
    const changes = { childList: true, characterData: true, subtree: true };
    new MutationObserver(() => this.#update()).observe(this, changes);
  }

  connectedCallback(): void {
    addEventListener('message', this.#hear);
    this.#update();
  }

  disconnectedCallback(): void {
    removeEventListener('message', this.#hear);
    this.#ready = false;
  }

  attributeChangedCallback(): void {
    this.#update();
  }

  /** Moves the slider or handle that is defined under a name. */
  set(name: string, value: ControlValue): void {
    this.#update();
    this.#settings.set(name, value);
    this.#post({ kind: 'set', name, value });
  }

  #update(): void {
    if (!this.isConnected) return;
    const content = contentOf((name) => this.getAttribute(name), dedent(this.textContent));
    const patch = content.link ?? content.text;
    if (patch !== this.#patch) this.#settings.clear();
    this.#patch = patch;
    this.#frame.title = content.description ?? 'An oscilloscope figure';
    // Setting `textContent` takes the frame out.
    if (this.#frame.parentNode !== this) {
      this.#ready = false;
      this.append(this.#frame);
    }
    this.#post({ kind: 'show', content });
  }

  #post(message: ToFrame): void {
    if (this.#ready) this.#frame.contentWindow?.postMessage(message, VIEW.origin);
  }

  readonly #hear = ({ source, data }: MessageEvent<FromFrame>): void => {
    if (source !== this.#frame.contentWindow) return;
    if (data.kind === 'height') this.#frame.style.height = `${data.pixels}px`;
    if (data.kind !== 'ready') return;
    this.#ready = true;
    this.#update();
    for (const [name, value] of this.#settings) this.#post({ kind: 'set', name, value });
  };
}

// A page may have the script once for each snippet that was pasted into it.
if (!customElements.get(TAG)) customElements.define(TAG, FramedScope);
