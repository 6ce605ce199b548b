// Advects the heat, cools it unevenly, and adds heat at the edges of the trace. The heat's grid is finer than the air's.
uniform sampler2D heat, mask;
flat in vec2 cells, texel;
flat in float seconds, interval, amount;
out float next;

// Rates per second.
const float COOLING = 1.5, CATCHING = 26.0;

void main() {
  vec2 share = gl_FragCoord.xy * texel;
  vec2 place = share * cells;
  float hot = texture(heat, share - interval * velocityAt(place) / cells).x;
  vec2 aside = vec2(1.5 * texel.x, 0.0), above = vec2(0.0, 1.5 * texel.y);
  float edge = abs(texture(mask, share + aside).x - texture(mask, share - aside).x)
    + abs(texture(mask, share + above).x - texture(mask, share - above).x);
  if (hot + edge == 0.0) {
    next = 0.0;
    return;
  }
  float tongue = simplex(vec3(0.42 * place.x, 0.2 * place.y - 5.0 * seconds, 1.7 * seconds));
  float fuel = amount * min(1.5 * edge, 1.0) * (0.85 + 0.55 * simplex(vec3(0.2 * place, 2.3 * seconds)));
  hot -= interval * COOLING * (0.45 + hot) * max(1.0 + 1.3 * tongue, 0.1);
  next = max(hot + interval * CATCHING * max(fuel - hot, 0.0), 0.0);
}
