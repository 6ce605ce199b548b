// Blended so that it multiplies the phosphor in place.
flat in float factor;
out vec4 light;

void main() {
  light = vec4(factor);
}
