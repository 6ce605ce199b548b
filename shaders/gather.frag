// Sums each CELL × CELL block of the source into one texel. Every pixel is read, so a thin line cannot shimmer.
#if COLOUR
#define Light vec4
#else
#define Light float
#endif
uniform sampler2D source;
uniform float gain;
out Light light;

void main() {
  ivec2 corner = ivec2(gl_FragCoord.xy) * CELL;
  ivec2 last = textureSize(source, 0) - 1;
  Light sum = Light(0.0);
  for (int row = 0; row < CELL; row++) {
    for (int column = 0; column < CELL; column++) {
      sum += Light(texelFetch(source, min(corner + ivec2(column, row), last), 0));
    }
  }
  // The target may be half float.
  light = min(sum * gain, 6e4);
}
