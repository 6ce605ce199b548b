declare module 'unicode-properties' {
  /** The long name of a character's Script property, such as "Latin" or "Common". */
  export function getScript(codePoint: number): string;
}
