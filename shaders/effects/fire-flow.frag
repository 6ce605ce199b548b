// Advects the velocity (Stam's semi-Lagrangian step), and adds buoyancy and turbulence where the air is hot.
uniform sampler2D heat;
flat in vec2 cells;
flat in float seconds, interval;
out vec4 next;

// BUOYANCY and STIRRING are in cells per second squared, at a heat of 1. DRAG is the share of the speed that is lost in a second.
const float BUOYANCY = 270.0, STIRRING = 260.0, DRAG = 1.6;

vec2 pushed(vec2 place) {
  vec2 from = place - interval * velocityAt(place);
  // The air outside is still. Without this, a draught through the open sides would feed itself.
  vec2 inside = smoothstep(-2.0, 4.0, min(from, cells - from));
  vec2 carried = inside.x * inside.y * velocityAt(from);
  // A line of heat is thinner than a cell of air, so each cell is sampled in two places.
  float hot = sqrt(0.5 * (texture(heat, (place - 0.25) / cells).x + texture(heat, (place + 0.25) / cells).x));
  float gust = simplex(vec3(0.16 * place.x, 0.12 * place.y - 2.2 * seconds, 1.1 * seconds));
  float plume = simplex(vec3(0.11 * place.x + 40.0, 0.04 * place.y, 0.9 * seconds));
  return carried * (1.0 - DRAG * interval) + interval * hot * vec2(STIRRING * gust, BUOYANCY * (1.0 + 1.3 * plume));
}

void main() {
  next = vec4(pushed(gl_FragCoord.xy - vec2(0.5, 0.0)).x, pushed(gl_FragCoord.xy - vec2(0.0, 0.5)).y, 0.0, 0.0);
}
