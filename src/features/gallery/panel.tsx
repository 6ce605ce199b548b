import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { OpenDocument } from '../../document/document';
import { OpenPatch } from '../../document/patch';
import { Panel, type PanelProps } from '../../ui/panel';
import { type Example, exampleFiles, SECTIONS } from './examples';
import './gallery.css';
import { SIDE, thumbnailOf } from './thumbnails';

let chosen: string | undefined;

/** An example that is slow to fetch its files gives way to one that was chosen after it. */
async function choose({ title, text }: Example, doc: OpenDocument): Promise<void> {
  chosen = text;
  const files = await exampleFiles(text);
  if (chosen === text) doc.open(new OpenPatch({ text, files }, 'example', { name: title }));
}

function Card({ example, doc }: { example: Example; doc: OpenDocument }): VNode {
  const { title, text } = example;
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      // Without a picture, the title still opens it.
      thumbnailOf(text).then(
        (thumbnail) => canvas.current?.getContext('2d')!.drawImage(thumbnail, 0, 0),
        () => undefined,
      );
    });
    observer.observe(canvas.current!);
    return () => observer.disconnect();
  }, [text]);
  return (
    <button type="button" aria-current={doc.text.value === text} onClick={() => void choose(example, doc)}>
      <canvas ref={canvas} width={SIDE} height={SIDE} aria-hidden="true" />
      {title}
    </button>
  );
}

export function GalleryPanel({ doc, onClose, onTour }: PanelProps & { onTour: () => void }): VNode {
  const tour = (): void => {
    onClose();
    onTour();
  };
  return (
    <Panel title="Gallery" onClose={onClose}>
      {[...SECTIONS].map(([section, examples]) => (
        <section key={section} class="gallery-section" aria-label={section}>
          <h3>{section}</h3>
          {examples.map((example) => (
            <Card key={example.title} example={example} doc={doc} />
          ))}
        </section>
      ))}
      <p class="hint">An example takes the place of your patch. Undo brings yours back.</p>
      <button type="button" class="action" onClick={tour}>
        Take the tour
      </button>
    </Panel>
  );
}
