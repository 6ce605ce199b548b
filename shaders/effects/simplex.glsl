// Perlin's simplex noise in three dimensions, from about -1 to 1. Its gradients come from a hash, so it is the same
// on every run.
uvec3 scrambled(uvec3 words) {
  words = words * 1664525u + 1013904223u;
  words += words.yzx * words.zxy;
  words ^= words >> 16u;
  return words + words.yzx * words.zxy;
}

// Three numbers from 0 to 1.
vec3 random3(ivec3 key) {
  return vec3(scrambled(uvec3(key)) >> 8u) / 16777216.0;
}

float cornerOf(vec3 corner, vec3 point) {
  vec3 offset = point - corner + dot(corner, vec3(1.0 / 6.0));
  float weight = max(0.5 - dot(offset, offset), 0.0);
  weight *= weight;
  return weight * weight * dot(2.0 * random3(ivec3(corner)) - 1.0, offset);
}

float simplex(vec3 point) {
  vec3 first = floor(point + dot(point, vec3(1.0 / 3.0)));
  vec3 within = point - first + dot(first, vec3(1.0 / 6.0));
  // The corners are reached by a step along each axis, in the order of how far the point is along them.
  vec3 ahead = vec3(within.x >= within.y, within.y >= within.z, within.z > within.x);
  vec3 behind = 1.0 - ahead.zxy;
  return 90.0 * (cornerOf(first, point) + cornerOf(first + ahead * behind, point)
    + cornerOf(first + max(ahead, behind), point) + cornerOf(first + 1.0, point));
}
