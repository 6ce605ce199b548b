import { vi } from 'vitest';
import type { CompileRequest, Outcome } from '../../src/build/protocol';

/** A compile worker that answers when it is told to. */
export class FakeWorker {
  readonly texts: string[] = [];
  readonly terminate = vi.fn();
  onmessage?: (event: { data: Outcome }) => void;
  onerror?: () => void;

  constructor(private readonly compile = (text: string): Outcome => ({ text, problems: [] })) {}

  postMessage = ({ text }: CompileRequest) => this.texts.push(text);
  answer = () => this.onmessage!({ data: this.compile(this.texts.at(-1)!) });
}
