// The residual of the pressure equation, summed over four cells for a grid half as fine.
uniform sampler2D wanted;
out float residual;

float residualAt(ivec2 cell) {
  return texelFetch(wanted, cell, 0).x - laplacianAt(cell);
}

void main() {
  ivec2 first = 2 * ivec2(gl_FragCoord.xy);
  residual = residualAt(first) + residualAt(first + ivec2(1, 0)) + residualAt(first + ivec2(0, 1)) + residualAt(first + 1);
}
