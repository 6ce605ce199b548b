// What `bowditch serve --blender` and the page say to each other.

/** The name of the `<meta>` that the server adds to the page. Without it, the page asks for nothing. */
export const BLENDER_META = 'bowditch-blender';
/** Where the server has the add-on. */
export const BLENDER_ADD_ON = 'bowditch.py';

/**
 * A WebSocket. Any message from the page asks for one frame: the latest, as soon as that is one which it has not had.
 * A frame is the x, y and z of both ends of each edge, in float64. While it waits, the page is sent each new
 * `BlenderState` as JSON.
 */
export const BLENDER_SOCKET = 'blender-frames';

export interface BlenderState {
  /** Where Blender is to connect. */
  readonly port: number;
  readonly connected: boolean;
  /** Why the last message was dropped, until a good one comes. */
  readonly fault?: string | undefined;
}

export const isServedForBlender = (page: Document): boolean =>
  page.querySelector(`meta[name="${BLENDER_META}"]`) !== null;
