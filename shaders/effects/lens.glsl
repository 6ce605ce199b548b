// The camera's ray through a pixel of the target. `right` and `up` reach from the target's middle to its sides.
flat in vec3 ahead, right, up;
flat in vec2 texel;

const vec3 SUN = normalize(vec3(-0.62, 0.5, -0.35));

vec3 rayThrough(vec2 place) {
  vec2 outward = 2.0 * place * texel - 1.0;
  return normalize(ahead + outward.x * right + outward.y * up);
}
