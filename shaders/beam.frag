// The light that one segment leaves on a pixel: a Gaussian spot integrated along it, with decay.
// Lengths here are in units of σ√2, and f = kσ/(l√2).

// The start in pixels, and the direction over σ√2. Interpolated coordinates would be off by the
// rasteriser's snapping of corners, which is 1/16 of a pixel on some GPUs.
flat in vec4 frame;
// f, f − l, the decay's slope k/l, and f² − k.
flat in vec4 shape;
flat in float amplitude;
#if COLOUR
flat in vec3 hue;
out vec4 light;
#elif STAGED
// Has 1 in the channel that takes this segment's light, and 0 in the other three.
flat in vec4 channel;
out vec4 light;
#else
out float light;
#endif

// Abramowitz and Stegun 7.1.28: within 3e-7, and needs no exponential.
vec2 erf(vec2 x) {
  vec2 a = min(abs(x), 4.5);
  vec2 p = 1.0 + a * (0.0705230784 + a * (0.0422820123 + a * (0.0092705272
    + a * (0.0001520143 + a * (0.0002765672 + a * 0.0000430638)))));
  p *= p;
  p *= p;
  p *= p;
  return sign(x) * (1.0 - 1.0 / (p * p));
}

void main() {
  vec2 offset = gl_FragCoord.xy - frame.xy;
  float x = dot(offset, frame.zw);
  float y = offset.y * frame.z - offset.x * frame.w;
  vec2 ends = erf(x + shape.xy);
  float energy = amplitude * exp(shape.w + shape.z * x - y * y) * max(ends.x - ends.y, 0.0);
#if COLOUR
  light = vec4(hue * energy, energy);
#elif STAGED
  light = channel * energy;
#else
  light = energy;
#endif
}
