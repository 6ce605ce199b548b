import { effect, signal } from '@preact/signals';
import { render } from 'preact';
import type { LivePatch } from '../../build/live-patch';
import type { ControlValue } from '../../engine/controls';
import { NO_FILES } from '../../formats/files';
import { FormatError } from '../../formats/text';
import { decodeLink } from '../../link/decode';
import { Figure } from '../../playback/figure';
import { Card } from './card';
import { ATTRIBUTES, type Content, contentOf, dedent, TAG } from './content';

/** Resolves when the patch is playing, or has its problems. */
function compiled({ compiling }: LivePatch): Promise<void> {
  return new Promise((resolve) => {
    const stop = effect(() => {
      if (compiling.value) return;
      resolve();
      queueMicrotask(() => stop());
    });
  });
}

/** `<bowditch-scope>` for the site's own pages, where it needs no frame and a script can reach its `figure`. */
export class ScopeElement extends HTMLElement {
  static readonly observedAttributes = ATTRIBUTES;

  readonly figure = new Figure();
  /** Why the link could not be opened. */
  private readonly fault = signal<string | undefined>(undefined);
  private content: Content | undefined;
  private opening = Promise.resolve();

  connectedCallback(): void {
    this.show(this.content ?? this.read(dedent(this.textContent)));
  }

  disconnectedCallback(): void {
    render(null, this);
  }

  attributeChangedCallback(): void {
    if (this.content) this.show(this.read(this.content.text));
  }

  show(content: Content): void {
    const before = this.content;
    this.content = content;
    if (!before) this.replaceChildren();
    if ((content.link ?? content.text) !== (before?.link ?? before?.text))
      this.opening = this.opening.then(() => this.open(content));
    if (this.isConnected) render(<Card figure={this.figure} content={content} fault={this.fault} />, this);
  }

  /** Moves the slider or handle that is defined under a name, and writes it in the text. Rejects with RangeError. */
  async set(name: string, value: ControlValue): Promise<void> {
    const { setControl } = await import('../../editor/controls/set-control');
    await this.opening;
    setControl(this.figure.patch, name, value);
  }

  private read(text: string): Content {
    return contentOf((name) => this.getAttribute(name), text);
  }

  private async open({ link, text }: Content): Promise<void> {
    try {
      if (!(link ?? text))
        throw new FormatError('There is no patch to show. Give its text, or a link to it.');
      this.figure.open(link === undefined ? { text, files: NO_FILES } : await decodeLink(link));
      this.fault.value = undefined;
      await compiled(this.figure.patch);
    } catch (error) {
      this.fault.value =
        error instanceof FormatError ? error.message : `This link could not be opened: ${String(error)}`;
    }
  }
}

customElements.define(TAG, ScopeElement);
