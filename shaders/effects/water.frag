// The picture through a body of water: bent by its surface, and by Beer and Lambert's law bluer where it is thicker.
uniform sampler2D picture, state;
flat in vec2 texel, shown, cell;
out vec4 pixel;

// What a thickness of 1 absorbs, and the light that it scatters toward the eye.
const vec3 ABSORBED = vec3(1.5, 0.45, 0.05), SCATTERED = vec3(0.003, 0.05, 0.2);
const vec3 LAMP = normalize(vec3(-0.45, 0.6, 0.66));
// The thickness at which the water ends.
const float SHORE = 0.16;

// The water's depth, which is rounded at the shore like a drop.
float depthAt(vec2 place) {
  vec2 here = texture(state, place).xy;
  float inland = max(here.x * (1.0 + 0.8 * here.y) - SHORE, 0.0);
  return inland * inversesqrt(inland + 0.06);
}

void main() {
  vec2 share = gl_FragCoord.xy * texel;
  vec2 place = 0.5 + (share - 0.5) * shown;
  float depth = depthAt(place);
  if (depth == 0.0) {
    pixel = texture(picture, share);
    return;
  }
  vec2 aside = vec2(cell.x, 0.0), above = vec2(0.0, cell.y);
  vec2 slope = vec2(depthAt(place + aside) - depthAt(place - aside), depthAt(place + above) - depthAt(place - above));
  vec3 normal = normalize(vec3(-3.5 * slope, 1.0));
  vec3 bent = refract(vec3(0.0, 0.0, -1.0), normal, 1.0 / 1.33);
  vec3 behind = pow(texture(picture, share + 70.0 * depth * bent.xy * cell / shown).rgb, vec3(2.2));

  vec3 passed = exp(-ABSORBED * depth);
  float facing = max(dot(reflect(vec3(0.0, 0.0, -1.0), normal), LAMP), 0.0);
  // The surface mirrors the lamp and, at a slant, the room. The far side gathers the lamp's light as a lens does.
  vec3 mirrored = pow(facing, 36.0) + vec3(0.45, 0.75, 1.0) * (1.0 - normal.z) * (0.35 + 0.9 * max(-dot(normal.xy, LAMP.xy), 0.0));
  vec3 light = behind * passed + SCATTERED * depth * depth + mirrored * min(8.0 * depth, 1.0);
  // Rounding may take the light below 0, where pow is undefined.
  pixel = vec4(pow(max(light, 0.0), vec3(1.0 / 2.2)), 1.0);
}
