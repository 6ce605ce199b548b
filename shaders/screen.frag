// What a camera sees of the tube: trace, bloom, glass and graticule in linear light, then the one tone map,
// sRGB and dither. Light is a vec4 of colour and, in alpha, its strongest channel.
uniform sampler2D phosphor;
uniform sampler2D bloom;
uniform vec2 bloomTexel;
uniform float gain;
uniform vec3 hue;
uniform vec2 middle;
uniform float pixelsPerUnit;
out vec4 pixel;

const vec3 GLASS = vec3(0.0016, 0.0030, 0.0027);
const vec3 ETCHING = vec3(0.0055, 0.0100, 0.0090);

vec4 lightOf(vec4 stored) {
#if COLOUR
  return stored;
#else
  return vec4(hue, 1.0) * stored.r;
#endif
}

// How much of this pixel the grid covers: ten divisions each way, and five ticks to a division on the axes.
float graticule(vec2 offset) {
  float division = 0.2 * pixelsPerUnit;
  float width = max(1.0, pixelsPerUnit / 400.0);
  float edge = 0.5 * width + 0.5;
  vec2 fromLine = abs(fract(offset / division + 0.5) - 0.5) * division;
  vec2 fromTick = abs(fract(offset * (5.0 / division) + 0.5) - 0.5) * (0.2 * division);
  vec2 lines = clamp(edge - fromLine, 0.0, 1.0);
  vec2 ticks = clamp(edge - fromTick, 0.0, 1.0) * clamp(0.06 * division + 0.5 - offset.yx, 0.0, 1.0);
  vec2 marks = max(lines, ticks);
  return max(marks.x, marks.y) * step(max(offset.x, offset.y), pixelsPerUnit + edge);
}

// Each channel saturates by itself, and strong light leaks into all three, so any hue burns to white.
vec3 toneMap(vec4 light) {
  vec3 exposure = light.rgb + light.a * light.a / (light.a + 8.0) * 0.65;
  vec3 unexposed = 2.0 / (2.0 + exposure);
  return 1.0 - unexposed * unexposed;
}

// The power curve is a least-squares fit in roots, within 0.2 of a level in 255: pow is slow in software.
vec3 toSrgb(vec3 linear) {
  vec3 root = sqrt(linear);
  vec3 curve = 0.82530111 * root + 0.3058256 * sqrt(root) - 0.05299772 * linear - 0.07866356;
  return mix(12.92 * linear, curve, step(0.0031308, linear));
}

void main() {
  vec2 offset = abs(gl_FragCoord.xy - middle);
  vec4 light = lightOf(min(gain * texelFetch(phosphor, ivec2(gl_FragCoord.xy), 0), 1e6));
  vec4 glow = vec4(0.0);
#if BLOOM
  glow = lightOf(texture(bloom, gl_FragCoord.xy * bloomTexel));
#endif
  vec2 outward = offset / middle;
  light += glow;
  light.rgb += GLASS * (1.0 - 0.3 * dot(outward, outward));
#if GRATICULE
  light.rgb += graticule(offset) * (ETCHING + 2.2 * glow.rgb / (1.0 + 14.0 * glow.a));
#endif
  // The R2 sequence spreads evenly at every scale, so one level of it hides bands and shows no grain.
  float dither = fract(dot(gl_FragCoord.xy, vec2(0.75487767, 0.56984029))) - 0.5;
  pixel = vec4(toSrgb(toneMap(light)) + dither / 255.0, 1.0);
}
