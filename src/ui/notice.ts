/** What came of the last thing that the user asked for, and what they may do about it. */
export interface Notice {
  readonly tone: 'done' | 'warning' | 'error';
  readonly text: string;
  readonly choices?: Readonly<Record<string, () => void>>;
}

export const NOT_LOADED: Notice = {
  tone: 'error',
  text: 'Part of Bowditch could not be loaded. Check the connection, then reload the page.',
};
