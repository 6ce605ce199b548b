/** What a uniform is called in the vertex shader, on its way to the flat input of the plain name. */
export const handed = (name: string): string => `handed_${name}`;

/**
 * The vertex shader of a pass that covers its surface, with one triangle. It fills each `flat in` of the
 * fragment shader from a uniform: SwiftShader checks a uniform's bounds at every pixel, and an input's never.
 */
export function coverFor(fragment: string): string {
  const inputs = [...fragment.matchAll(/^flat in (\S+) (.+);/gm)].flatMap(([, type, names]) =>
    names!.split(', ').map((name) => ({ type: type!, name })),
  );
  return `${inputs.map(({ type, name }) => `uniform ${type} ${handed(name)}; flat out ${type} ${name};`).join('\n')}
void main() {
  ${inputs.map(({ name }) => `${name} = ${handed(name)};`).join('\n')}
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}`;
}
