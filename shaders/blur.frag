// One axis of a Gaussian blur, optionally laid over a coarser picture of the same extent.
#if COLOUR
#define Light vec4
#else
#define Light float
#endif
uniform sampler2D source;
uniform sampler2D base;
flat in vec2 texel, axis;
// Offset in texels and weight. The first is the centre; each of the rest is read on both sides.
uniform vec2 taps[TAPS];
out Light light;

Light pair(vec2 point, vec2 tap) {
  vec2 offset = tap.x * axis * texel;
  return tap.y * Light(texture(source, point - offset) + texture(source, point + offset));
}

void main() {
  vec2 point = gl_FragCoord.xy * texel;
  // The halo has most of the texels and needs only these three taps, so they are read without a loop.
  light = taps[0].y * Light(texture(source, point)) + pair(point, taps[1]) + pair(point, taps[2]);
#if TAPS > 3
  for (int tap = 3; tap < TAPS; tap++) light += pair(point, taps[tap]);
#endif
#if BASE
  light += Light(texture(base, point));
#endif
}
