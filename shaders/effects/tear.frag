// A terminal that is losing its line sync: every line jitters, and bands of them slip sideways and drop out.
uniform sampler2D picture;
flat in vec2 texel;
flat in float amount, tick;
out vec4 pixel;

const float LINES = 240.0;
// How many ticks a band stays torn for.
const int HELD = 5;

void main() {
  vec2 share = gl_FragCoord.xy * texel;
  int now = int(tick);
  float line = floor(share.y * LINES);
  vec3 own = random3(ivec3(line, now, 0));
  float bands = line / 17.0 + 0.8 * sin(line / 11.0 + float(now / HELD));
  vec3 band = random3(ivec3(floor(bands), now / HELD, 1));
  // A band is thrown furthest at its top, and the sync then catches up.
  float torn = step(band.x, 0.5 * amount) * (0.25 + 0.75 * fract(bands) * fract(bands));
  float slip = amount * (0.014 * (own.x - 0.5) + 0.4 * torn * (band.y - 0.5));
  vec2 from = vec2(fract(share.x - slip), share.y);
  vec2 fringe = vec2(amount * (0.002 + 0.012 * torn), 0.0);
  vec3 colour = vec3(texture(picture, from + fringe).r, texture(picture, from).g, texture(picture, from - fringe).b);
  float snow = random3(ivec3(share.x * LINES / 3.0, line, now)).x;
  colour *= 1.0 - amount * (0.25 * own.y + 0.6 * step(own.z, 0.05));
  pixel = vec4(colour + 0.16 * amount * torn * snow * snow * snow, 1.0);
}
