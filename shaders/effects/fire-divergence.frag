// The divergence of the velocity: the net flow out of each cell.
uniform sampler2D velocity;
out float outflow;

void main() {
  ivec2 cell = ivec2(gl_FragCoord.xy);
  vec2 entering = texelFetch(velocity, cell, 0).xy;
  outflow = texelFetch(velocity, cell + ivec2(1, 0), 0).x - entering.x + texelFetch(velocity, cell + ivec2(0, 1), 0).y - entering.y;
}
