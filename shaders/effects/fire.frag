// Turns heat into light. As in a black body, red comes first, then green and then blue, which gives black, red, orange and white.
uniform sampler2D heat, under;
flat in vec2 texel, shown;
out vec4 light;

void main() {
  vec2 share = gl_FragCoord.xy * texel;
  float hot = texture(heat, 0.5 + (share - 0.5) * shown).x;
  float square = hot * hot;
  light = vec4(5.0 * square, 3.2 * square * square, 2.2 * square * square * square * square, 0.0);
#if UNDER
  // Soot dims what is behind the flame.
  light += texture(under, share) * exp(-4.0 * hot);
#endif
}
