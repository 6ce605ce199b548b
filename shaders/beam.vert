// Puts a quad round each segment, and works out the parts of the beam integral that are constant across the quad.
uniform sampler2D segments;
uniform vec2 size;
uniform float gain;

// beam.frag says what these hold. They must be the same at all four corners, since any may be the one used.
flat out vec4 frame;
flat out vec4 shape;
flat out float amplitude;
#if COLOUR
flat out vec3 hue;
#elif STAGED
flat out vec4 channel;
#endif

#if STAGED
// staging.ts says what these are for. `origin` is the pixel of the screen at the corner of each tile.
uniform vec2 origin;
uniform vec2 tileSize;
uniform vec2 tiles;

// Hashes a segment's index. Neighbouring segments must get unrelated numbers, and so must segments one period of the figure apart.
uint scramble(uint n) {
  n *= 0x9e3779b1u;
  n = (n ^ (n >> 15)) * 0x9e3779b1u;
  return (n ^ (n >> 15)) >> 8;
}
#endif

void main() {
  int index = gl_VertexID >> 2;
  ivec2 texel = ivec2(3 * (index % ROW), index / ROW);
  vec4 ends = texelFetch(segments, texel, 0);
  vec4 beam = texelFetch(segments, texel + ivec2(1, 0), 0);
  float sigma = beam.x, k = beam.y, light = beam.z, reach = beam.w;
#if COLOUR
  hue = texelFetch(segments, texel + ivec2(2, 0), 0).rgb;
#endif

  // Only a resize or the screen's edge makes a segment this short, and it can then stand for a dot.
  vec2 chord = ends.zw - ends.xy;
  float l = max(length(chord), 0.05 * sigma);
  vec2 along = length(chord) > 1e-4 * sigma ? normalize(chord) : vec2(1.0, 0.0);
#if STAGED
  uint choice = scramble(uint(index));
  uvec2 tile = uvec2(choice / 4u, choice / 4u / uint(tiles.x)) % uvec2(tiles);
  ends.xy += vec2(tile) * tileSize - origin;
#if !COLOUR
  channel = vec4(equal(uvec4(choice % 4u), uvec4(0, 1, 2, 3)));
#endif
#endif
  vec2 start = ends.xy + 0.5 * size;

  float unit = 1.0 / (sigma * sqrt(2.0));
  float f = k / (2.0 * l * unit);
  frame = vec4(start, along * unit);
  shape = vec4(f, f - l * unit, 2.0 * f, f * f - k);
  amplitude = gain * light / (2.0 * l * sigma * sqrt(6.28318531));

  float x = (gl_VertexID & 1) == 0 ? -reach : l + reach;
  float y = (gl_VertexID & 2) == 0 ? -reach : reach;
  gl_Position = vec4(2.0 * (ends.xy + x * along + y * vec2(-along.y, along.x)) / size, 0.0, 1.0);
}
