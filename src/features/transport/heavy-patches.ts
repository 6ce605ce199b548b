import { remembered } from '../../ui/remembered';

const KEPT = 16;

/** The texts that were stopped for not keeping up, so that a reload does not start them again. */
export class HeavyPatches {
  private readonly marks = remembered('heavy', (stored): unknown[] => (Array.isArray(stored) ? stored : []));

  has(text: string): boolean {
    const marks = this.marks.peek();
    return marks.length > 0 && marks.includes(fingerprint(text));
  }

  add(text: string): void {
    if (!this.has(text)) this.marks.value = [...this.marks.peek(), fingerprint(text)].slice(-KEPT);
  }

  delete(text: string): void {
    if (!this.has(text)) return;
    const mark = fingerprint(text);
    this.marks.value = this.marks.peek().filter((other) => other !== mark);
  }
}

/** FNV-1a, 32 bits. */
function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}
