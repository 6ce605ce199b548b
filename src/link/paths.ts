/** The patch's own place in a bundle. */
export const PATCH_PATH = 'patch.xy';

/** Begins the path of a file whose name could not be one. */
const ESCAPED = '%%';

/** A step that leaves the folder, hides, or that some system refuses or takes for a device. */
const UNSAFE_STEP = /^$|^[.~]|[. ]$|[\\:*?"<>|\p{Cc}\p{Bidi_Control}]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;

/** Whether a name can be a relative path, as it is, on every system. */
export const isSafe = (name: string): boolean =>
  name === name.normalize() &&
  !name.startsWith(ESCAPED) &&
  name.split('/')[0]!.toLowerCase() !== PATCH_PATH &&
  !name.split('/').some((step) => UNSAFE_STEP.test(step));

/** Where a file goes in a bundle or a folder. Whatever its name, that is inside. */
export function pathOf(name: string): string {
  if (isSafe(name)) return name;
  const wellFormed = new TextDecoder('utf-8', { ignoreBOM: true }).decode(new TextEncoder().encode(name));
  return ESCAPED + encodeURIComponent(wellFormed).replaceAll('*', '%2A').replace(/\.$/, '%2E');
}

/** What a patch calls the file at a path. A Mac stores accents apart from their letters, and nobody types them so. */
export function nameOf(path: string): string {
  try {
    return path.startsWith(ESCAPED) ? decodeURIComponent(path.slice(ESCAPED.length)) : path.normalize();
  } catch {
    return path;
  }
}
