/** As much of lottie-web as is used. `scripts/enclosed-lottie.ts` gives it this form. */
declare module 'lottie-web/build/player/lottie_light_canvas.js?enclosed' {
  export interface Player {
    onError: (event: { readonly nativeError: unknown }) => void;
    setParams(params: object): void;
    goToAndStop(frame: number, isFrame: true): void;
  }

  /** It traces the masks of one layer, and then clips by them. */
  export interface MaskTracer {
    readonly masksProperties: readonly object[];
    renderFrame: (this: MaskTracer) => void;
  }

  export default function enclose(globals: object): {
    readonly AnimationItem: new () => Player;
    readonly CVMaskElement: { readonly prototype: MaskTracer };
  };
}
