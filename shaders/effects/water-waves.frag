// The water's thickness follows the blurred mask of the beam. The wave equation runs on it, driven by changes of thickness and by noise.
// A texel holds the thickness, the wave's height, and the wave's height one tick ago.
uniform sampler2D state, spread;
flat in float seconds, amount;
out vec4 next;

// STIFFNESS is the square of the waves' speed in cells per tick, and is stable below 0.5. KEPT is the share of their motion left after a tick.
const float STIFFNESS = 0.25, KEPT = 0.975;

float heightAt(ivec2 cell) {
  return texelFetch(state, clamp(cell, ivec2(0), textureSize(state, 0) - 1), 0).y;
}

void main() {
  ivec2 cell = ivec2(gl_FragCoord.xy);
  vec3 last = texelFetch(state, cell, 0).xyz;
  float wet = 1.0 - exp(-7.0 * amount * texelFetch(spread, cell, 0).x);
  float thickness = mix(last.x, wet, 0.22);
  if (thickness < 0.001) {
    next = vec4(thickness, 0.0, 0.0, 0.0);
    return;
  }
  float curvature = heightAt(cell - ivec2(1, 0)) + heightAt(cell + ivec2(1, 0))
    + heightAt(cell - ivec2(0, 1)) + heightAt(cell + ivec2(0, 1)) - 4.0 * last.y;
  float breeze = simplex(vec3(0.09 * gl_FragCoord.xy + vec2(0.0, 1.2 * seconds), 1.6 * seconds));
  float push = thickness * 0.012 * breeze + 0.05 * (thickness - last.x) - 0.01 * last.y;
  next = vec4(thickness, last.y + KEPT * (last.y - last.z) + STIFFNESS * curvature + push, last.y, 0.0);
}
