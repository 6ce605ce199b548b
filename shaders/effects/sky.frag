// Lights the mean of the traced paths with the sky's colour.
uniform sampler2D paths;
flat in vec3 sky;
out vec4 light;

void main() {
  vec4 mean = texelFetch(paths, ivec2(gl_FragCoord.xy), 0);
  vec3 direction = rayThrough(gl_FragCoord.xy);
  vec3 pale = vec3(max(max(sky.r, sky.g), sky.b));
  float low = exp(-4.0 * max(direction.y, 0.0)), sunward = max(dot(direction, SUN), 0.0);
  vec3 air = mix(0.3 * sky, mix(sky, pale, 0.22), low) + 0.5 * pale * pow(sunward, 24.0);
  light = vec4(mean.rgb * mix(pale, sky, 0.4) + mean.a * air, 0.0);
}
