// Carries the phosphor's picture over to a texture of another size, or into or out of colour.
uniform sampler2D source;
uniform vec2 size;
// The number of old pixels in one new pixel, along a side.
uniform float ratio;
uniform vec3 plain;
out vec4 light;

vec4 read(ivec2 texel) {
  ivec2 inside = clamp(texel, ivec2(0), textureSize(source, 0) - 1);
  vec4 stored = inside == texel ? texelFetch(source, inside, 0) : vec4(0.0);
#if FROM_COLOUR
  return stored;
#else
  return vec4(plain, 1.0) * stored.r;
#endif
}

// Float32 textures cannot be filtered everywhere.
vec4 bilinear(vec2 point) {
  ivec2 corner = ivec2(floor(point));
  vec2 part = fract(point);
  return mix(
    mix(read(corner), read(corner + ivec2(1, 0)), part.x),
    mix(read(corner + ivec2(0, 1)), read(corner + ivec2(1, 1)), part.x),
    part.y);
}

void main() {
  vec2 centre = (gl_FragCoord.xy - 0.5 * size) * ratio + 0.5 * vec2(textureSize(source, 0)) - 0.5;
  // A picture that shrinks is read at several points a pixel, so that no thin line slips between them.
  float steps = min(ceil(ratio), 8.0);
  vec4 sum = vec4(0.0);
  for (float row = 0.5; row < steps; row++) {
    for (float column = 0.5; column < steps; column++) {
      sum += bilinear(centre + (vec2(column, row) / steps - 0.5) * ratio);
    }
  }
  sum *= (ratio * ratio) / (steps * steps);
#if COLOUR
  light = sum;
#else
  light = sum.aaaa;
#endif
}
