/**
 * Whether the browser may delete the site's storage after seven days without a visit. WebKit does, unless the
 * site runs from the Home Screen or the Dock. It grants `persist()` only to sites that are exempt already.
 * Chromium also calls itself AppleWebKit, but on an iPhone, where it is WebKit, it never says "Chrome/".
 */
export const storageExpires = (userAgent: string, installed: boolean): boolean =>
  !installed && userAgent.includes('AppleWebKit/') && !/Chrom(e|ium)\//.test(userAgent);

/** `navigator.standalone` is Apple's own. */
export const isInstalled = (): boolean =>
  ('standalone' in navigator && navigator.standalone === true) ||
  matchMedia('(display-mode: standalone)').matches;
