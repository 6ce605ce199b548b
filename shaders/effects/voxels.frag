// One path for each pixel, under a white sky and a sun. Alpha is the share of the pixel that is sky or haze, so that
// the sky's colour can change without the samples being lost.
flat in vec3 eye;
// `sampleIndex` counts this pixel's samples. `haze` is the distance, in cells, at which the haze hides everything.
flat in float sampleIndex, haze;
out vec4 light;

const int BOUNCES = 2;
// Shadows and bounced light come from no further away than this, in cells.
const float NEARBY = 64.0;
const vec3 SUNLIGHT = vec3(1.9, 1.6, 1.2);
const float SKYLIGHT = 0.55;

vec3 randomDirection(vec3 random) {
  float height = 2.0 * random.x - 1.0, angle = 6.2831853 * random.y;
  return vec3(sqrt(1.0 - height * height) * vec2(cos(angle), sin(angle)), height);
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  int key = 8 * int(sampleIndex);
  // The R2 sequence jitters the ray within the pixel, starting from its centre.
  vec3 origin = eye, direction = rayThrough(vec2(pixel) + fract(0.5 + sampleIndex * vec2(0.75487767, 0.56984029)));
  vec3 carried = vec3(1.0);
  light = vec4(0.0, 0.0, 0.0, 1.0);
  for (int bounce = 0; bounce <= BOUNCES; bounce++) {
    Hit hit = march(origin, direction, bounce == 0 ? haze : NEARBY);
    if (hit.distance < 0.0) {
      if (bounce > 0) light.rgb += SKYLIGHT * carried;
      break;
    }
    if (bounce == BOUNCES) break;
    if (bounce == 0) {
      light.a = smoothstep(0.2, 1.0, hit.distance / haze);
      carried *= 1.0 - light.a;
    }
    carried *= pow(vec3(uvec3(hit.colour) >> uvec3(16, 8, 0) & 255u) / 255.0, vec3(2.2));
    origin += hit.distance * direction + 0.01 * hit.normal;
    vec3 toSun = normalize(SUN + 0.04 * randomDirection(random3(ivec3(pixel, key++))));
    float facing = dot(hit.normal, toSun);
    if (facing > 0.0 && march(origin, toSun, NEARBY).distance < 0.0) light.rgb += carried * facing * SUNLIGHT;
    // Lambert's law: a point on the unit sphere that rests on the surface.
    direction = normalize(1.001 * hit.normal + randomDirection(random3(ivec3(pixel, key++))));
  }
}
