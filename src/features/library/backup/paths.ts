import { isSafe } from '../../../link/paths';

/** Code points of a name that are kept. At four bytes each, any file system takes the result. */
const LONGEST = 50;
const FORBIDDEN = /[\\/:*?"<>|\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

/** Gives out paths that a person can read, and that every system can unzip with no two the same. */
export class Paths {
  private readonly taken = new Set<string>();

  /** `fileName` may be any text. A short extension is kept. */
  choose(folder: string, fileName: string): string {
    const [extension = ''] = /\.[a-z\d]{1,8}$/i.exec(fileName) ?? [];
    const whole = fileName.slice(0, fileName.length - extension.length).normalize();
    const short = Array.from(whole.replace(FORBIDDEN, '_')).slice(0, LONGEST).join('');
    const stem = short.replace(/[. ]$/, '_');
    const safe = isSafe(stem) ? stem : `_${stem}`;
    for (let copy = 1; ; copy++) {
      const path = `${folder}/${safe}${copy > 1 ? ` ${copy}` : ''}${extension}`;
      // macOS and Windows ignore case.
      const folded = path.toLowerCase().toUpperCase();
      if (this.taken.has(folded)) continue;
      this.taken.add(folded);
      return path;
    }
  }
}

/** In local time, as "2026-12-25 09.41". */
export function timeInName(time: number): string {
  const date = new Date(time);
  const [month, day, hour, minute] = [
    date.getMonth() + 1,
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
  ].map((field) => String(field).padStart(2, '0'));
  return `${date.getFullYear()}-${month}-${day} ${hour}.${minute}`;
}
