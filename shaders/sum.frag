// Adds new light to the old, with no blending.
uniform sampler2D old;
uniform sampler2D fresh;
flat in float factor;
out vec4 light;

void main() {
  ivec2 texel = ivec2(gl_FragCoord.xy);
  light = factor * texelFetch(old, texel, 0) + texelFetch(fresh, texel, 0);
}
