// Blurs the beam's mask along one axis, with a Gaussian.
uniform sampler2D source;
flat in vec2 texel, stride;
out float spread;

void main() {
  vec2 share = gl_FragCoord.xy * texel;
  spread = 0.0;
  for (float i = -7.0; i <= 7.0; i++) spread += exp(-i * i / 18.0) * texture(source, share + i * stride).x;
  spread /= 7.43;
}
