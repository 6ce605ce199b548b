// Rays through an octree of 256 cells a side. A node is eight texels: 0 for nothing, the number of a node, or
// LEAF and a colour. With TILED, the tree repeats for ever in x and z.
uniform highp usampler2D octree;
// The cells that are in use, from the origin.
flat in vec3 bounds;

const uint LEAF = 0x80000000u;
const int MAX_STEPS = 400;

struct Hit {
  // Negative for a miss.
  float distance;
  vec3 normal;
  uint colour;
};

// Each step descends from the root to the largest empty box round the ray's cell, and leaves through that box's far side.
Hit march(vec3 origin, vec3 direction, float reach) {
  vec3 inverse = 1.0 / mix(direction, vec3(1e-9), lessThan(abs(direction), vec3(1e-9)));
  vec3 forward = step(0.0, inverse);
  vec3 entries = ((1.0 - forward) * bounds - origin) * inverse, exits = (forward * bounds - origin) * inverse;
#if TILED
  entries.xz = vec2(-1.0);
  exits.xz = vec2(reach);
#endif
  float travelled = max(max(entries.x, entries.y), max(entries.z, 0.0));
  float last = min(min(exits.x, exits.y), min(exits.z, reach));
  bvec3 side = equal(entries, vec3(travelled));
  ivec3 cell = ivec3(mix(floor(origin + travelled * direction), (1.0 - forward) * (bounds - 1.0), side));

  for (int i = 0; i < MAX_STEPS && travelled < last; i++) {
    uint entry = 0u;
    int level = 8;
    do {
      ivec3 octant = (cell >> --level) & 1;
      int index = 8 * int(entry) + octant.x + 2 * octant.y + 4 * octant.z;
      entry = texelFetch(octree, ivec2(index & 2047, index >> 11), 0).x;
    } while (level > 0 && entry != 0u && entry < LEAF);
    if (entry >= LEAF) return Hit(travelled, vec3(side) * (1.0 - 2.0 * forward), entry - LEAF);

    vec3 low = vec3((cell >> level) << level);
    float size = float(1 << level);
    vec3 sides = (low + forward * size - origin) * inverse;
    travelled = min(min(sides.x, sides.y), sides.z);
    side = bvec3(sides.x == travelled, sides.x != travelled && sides.y == travelled, sides.x != travelled && sides.y != travelled);
    // The cell is stepped in whole numbers, so rounding cannot leave the ray where it was.
    cell = ivec3(mix(clamp(floor(origin + travelled * direction), low, low + size - 1.0), low - 1.0 + forward * (size + 1.0), side));
  }
  return Hit(-1.0, vec3(0.0), 0u);
}
