// What a camera sees of the tube: trace, bloom, glass and graticule in linear light, then the one tone map,
// sRGB and dither.
uniform sampler2D flash, flashBloom, tail, tailBloom, scenery;
flat in vec3 plain, tailColour, unlit, lamp;
flat in vec2 bloomTexel, middle;
// The cosine and sine of the hue's angle.
flat in vec2 turn;
flat in float flashGain, tailGain, pixelsPerUnit, lineReach, catching;
flat in float shoulder, bulge, vignette, scanlines, reflection;
out vec4 pixel;

const vec3 DAYLIGHT = vec3(0.72, 0.88, 1.0);

// Light is a colour with its strongest channel in alpha, or an amount of the phosphor's plain colour.
#if COLOUR
#define Light vec4
vec3 colourOf(Light light) { return light.rgb; }
float strength(Light light) { return light.a; }
#else
#define Light float
vec3 colourOf(Light light) { return plain * light; }
float strength(Light light) { return light; }
#endif

vec4 read(sampler2D layer, vec2 point) {
#if CURVED
  // Float32 textures cannot be filtered everywhere.
  vec2 inside = clamp(point - 0.5, vec2(0.0), max(2.0 * middle - 1.001, 0.0));
  ivec2 corner = ivec2(inside);
  vec2 part = fract(inside);
  return mix(
    mix(texelFetch(layer, corner, 0), texelFetch(layer, corner + ivec2(1, 0), 0), part.x),
    mix(texelFetch(layer, corner + ivec2(0, 1), 0), texelFetch(layer, corner + 1, 0), part.x),
    part.y);
#else
  return texelFetch(layer, ivec2(point), 0);
#endif
}

// How much of this pixel the grid covers: ten divisions each way, and five ticks to a division on the axes.
float graticuleCoverage(vec2 offset) {
  float tick = 0.04 * pixelsPerUnit;
  vec2 ticks = offset * (1.0 / tick);
  vec2 fromTick = abs(ticks - roundEven(ticks));
  vec2 fromLine = abs(ticks - 5.0 * roundEven(0.2 * ticks));
  // Within a tick's length of an axis, the marks across it are the ticks.
  vec2 from = mix(fromLine, fromTick, lessThan(ticks.yx, vec2(0.3)));
  float beyond = max(ticks.x, ticks.y) - 25.0;
  return clamp(lineReach - tick * max(min(from.x, from.y), beyond), 0.0, 1.0);
}

// Turns a colour about the grey axis, and keeps its weakest and strongest channels as they were.
vec3 turned(vec3 colour) {
  vec3 spun = turn.x * colour + turn.y * inversesqrt(3.0) * (colour.brg - colour.gbr);
  spun -= min(min(spun.r, spun.g), spun.b);
  float low = min(min(colour.r, colour.g), colour.b);
  float high = max(max(colour.r, colour.g), colour.b);
  return low + (high - low) * spun / max(max(max(spun.r, spun.g), spun.b), 1e-9);
}

// A window above and to the left, bent by the glass, and a sheen that falls away from it.
float window(vec2 outward) {
  vec2 from = mat2(0.8, -0.45, 0.45, 0.8) * (outward - vec2(-0.52, 0.7));
  from.y += 0.6 * from.x * from.x;
  float spread = dot(from * from, vec2(3.6, 34.0));
  return 0.012 / (1.0 + spread * spread) + 0.004 * max(0.25 + dot(outward, vec2(-0.2, 0.5)), 0.0);
}

// A fitted curve, within 1.5 levels in 255 of the true one, because pow is slow in software renderers.
vec3 toSrgb(vec3 linear) {
  return linear * (1.172 / sqrt(linear + 0.004) - 0.1696);
}

void main() {
  vec2 offset = gl_FragCoord.xy - middle;
  vec2 outward = offset / middle;
  float shade = 1.0 - 0.5 * vignette * dot(outward, outward);
  shade *= shade;
#if CURVED
  offset *= 1.0 + bulge * (dot(offset, offset) / (pixelsPerUnit * pixelsPerUnit) - 1.0);
  vec2 margin = clamp((middle - abs(offset)) / (0.2 * bulge * pixelsPerUnit), 0.0, 1.0);
  shade *= margin.x * margin.y;
#endif
  vec2 point = middle + offset;

  Light glow = Light(0.0);
#if BLOOM
  glow = Light(texture(flashBloom, point * bloomTexel));
#endif
  Light light = min(flashGain * Light(read(flash, point)), 1e6) + glow;
  float heat = strength(light);
  // The R2 sequence spreads evenly at every scale, so one level of it hides bands and shows no pattern.
  float dither = fract(dot(gl_FragCoord.xy, vec2(0.75487767, 0.56984029)));
  // The phosphor is a powder, so its light is slightly grainy.
  float grain = 0.88 + 0.24 * fract(dither * dither * 937.0);
  light *= grain;

  vec3 colour = unlit;
  // Strong light leaks into all three channels, so any hue burns to white. It sets in as a square, which keeps
  // the core thin, and goes on as a root, which keeps detail in it.
  float white = 0.9 * sqrt(heat) * (heat * heat) / (heat * heat + 50.0);
#if GRATICULE
  float etched = graticuleCoverage(abs(offset));
  float caught = etched * catching / (0.28 + 4.5 * strength(glow));
  light += caught * glow;
  white += 0.14 * caught * strength(glow);
  colour += etched * lamp;
#endif
  colour += colourOf(light);
#if TAIL
  float stored = min(tailGain * read(tail, point).r, 1e6);
#if BLOOM
  stored += texture(tailBloom, point * bloomTexel).r;
#endif
  // The slow layer is hidden by the fast one where the beam is, and shows where the beam has been.
  stored *= stored / (stored + 5.0 * heat + 1e-9);
  colour += tailColour * (grain * stored / (0.5 + 0.2 * stored));
#endif
#if SCENERY
  colour += texture(scenery, 0.5 * point / middle).rgb;
#endif
#if TURNED
  colour = turned(colour);
#endif
  colour = (colour + white) * shade;
#if REFLECTION
  colour += reflection * window(outward) * DAYLIGHT;
#endif

  vec3 unexposed = shoulder / (shoulder + colour);
  vec3 seen = 1.0 - unexposed * unexposed;
#if SCANLINES
  // The lines are a whole number of pixels apart, or they would make a moiré pattern.
  float pitch = max(3.0, round(pixelsPerUnit / 100.0));
  seen *= 1.0 - scanlines * (0.45 - 0.45 * cos(6.2831853 * (point.y - 0.5) / pitch));
#endif
  pixel = vec4(toSrgb(seen) + (dither - 0.5) * (1.0 / 255.0), 1.0);
}
