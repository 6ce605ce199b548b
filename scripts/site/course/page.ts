/** A file of the course. */
export interface Source {
  readonly file: string;
  /** With its folder, for messages. */
  readonly path: string;
  readonly text: string;
}

export interface Page {
  readonly kind: 'opening' | 'lesson' | 'practice';
  /** From the course's folder. */
  readonly address: string;
  /** Both are HTML. */
  readonly title: string;
  readonly body: string;
}

export const OPENING = 'index.html';

/** A mistake by whoever wrote a page. Its line counts from 1. */
export class CourseError extends Error {
  override readonly name = 'CourseError';

  constructor(path: string, line: number, message: string) {
    super(`${path}:${line}: ${message}`);
    // The fault is in the lesson, and a trace through the build would only bury it.
    this.stack = this.message;
  }
}

/** The number that orders a lesson is left out, so that links outlast a new order. */
export function addressOf(file: string): string {
  const name = file.replace(/\.\w+$/, '').replace(/^\d+[-_. ]+/, '');
  const words =
    name
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  return `${words.join('-')}.html`;
}
