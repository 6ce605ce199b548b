// Adds new light to the old, with no blending. The new is spread over the tiles of `fresh`: see staging.ts.
uniform sampler2D old;
uniform sampler2D fresh;
flat in float oldGain, freshGain, dither;
flat in vec2 origin, tileSize, tiles;
out vec4 light;

void main() {
  vec2 inTile = floor(gl_FragCoord.xy) - origin;
  vec4 added = vec4(0.0);
  if (inTile == clamp(inTile, vec2(0.0), tileSize - 1.0)) {
    for (float row = 0.0; row < tiles.y; row++) {
      for (float column = 0.0; column < tiles.x; column++) {
        added += texelFetch(fresh, ivec2(inTile + vec2(column, row) * tileSize), 0);
      }
    }
  }
#if !COLOUR
  added = vec4(dot(added, vec4(1.0)));
#endif
  light = oldGain * texelFetch(old, ivec2(gl_FragCoord.xy), 0) + freshGain * added;
#if HALF
  // A half float lacks the last 13 bits. Rounding them off here leaves the device nothing to round, and
  // with `dither` spread evenly from 0 to 1 over the passes, light too faint for the last bit still adds up.
  light = uintBitsToFloat((floatBitsToUint(light) + uint(dither * 8192.0)) >> 13 << 13);
#endif
}
