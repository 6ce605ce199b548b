// One axis of a Gaussian blur, optionally laid over a coarser picture of the same extent.
#if COLOUR
#define Light vec4
#else
#define Light float
#endif
uniform sampler2D source;
uniform sampler2D base;
uniform vec2 texel;
uniform vec2 axis;
// Offset in texels and weight. The first is the centre; each of the rest is read on both sides.
uniform vec2 taps[TAPS];
out Light light;

void main() {
  vec2 point = gl_FragCoord.xy * texel;
  light = taps[0].y * Light(texture(source, point));
  for (int tap = 1; tap < TAPS; tap++) {
    vec2 offset = taps[tap].x * axis * texel;
    light += taps[tap].y * Light(texture(source, point - offset) + texture(source, point + offset));
  }
#if BASE
  light += Light(texture(base, point));
#endif
}
