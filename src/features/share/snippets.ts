const escape = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The ways to put a patch in another page, as HTML. `link` is a whole share link. */
export function snippetsFor(link: URL, withCode: boolean): Record<'Frame' | 'Element', string> {
  const beside = (path: string): string => escape(new URL(path, link).href);
  const frame = beside(`embed.html${withCode ? '?code' : ''}${link.hash}`);
  return {
    Frame: `<iframe src="${frame}" title="Bowditch" width="400" height="520" style="border:0" loading="lazy" allow="screen-wake-lock"></iframe>`,
    Element:
      `<script src="${beside('bowditch-scope.js')}" defer></script>\n` +
      `<bowditch-scope link="${escape(link.href)}"${withCode ? ' code' : ''}></bowditch-scope>`,
  };
}
