// Sums each CELL × CELL block of the source into one texel. Every pixel is read, so a thin line cannot shimmer.
#if COLOUR
#define Light vec4
#else
#define Light float
#endif
uniform sampler2D source;
flat in vec2 texel;
flat in float gain;
out Light light;

void main() {
  vec2 corner = floor(gl_FragCoord.xy) * float(CELL);
  Light sum = Light(0.0);
  // Where the source can be filtered STRIDE is 2, and one read takes the mean of four pixels.
  for (int row = 0; row < CELL; row += STRIDE) {
    for (int column = 0; column < CELL; column += STRIDE) {
      vec2 block = vec2(min(ivec2(STRIDE), CELL - ivec2(column, row)));
      sum += block.x * block.y * Light(texture(source, (corner + vec2(column, row) + 0.5 * block) * texel));
    }
  }
  // The target may be half float.
  light = min(sum * gain, 6e4);
}
