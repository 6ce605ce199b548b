// A renderer that works as XXY and its descendants do: every sample upsampled 6× with Lanczos, one quad for
// each piece, an RGBA float picture of 1024² that is faded in every frame, blooms of 17 taps at 256² and 32²,
// and a last pass that also reads a picture of the glass. It is leaner than they are: its canvas is not
// multisampled, and only the passes that need blending have it.
const SIDE = 1024;
const STEPS = 6;
const LOBES = 8;
const MOST_PIECES = 2 ** 15;

const COVER = `out vec2 uv;
void main() {
  uv = vec2(gl_VertexID == 1 ? 2.0 : 0.0, gl_VertexID == 2 ? 2.0 : 0.0);
  gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
}`;
const QUAD = `layout(location = 0) in vec4 ends; layout(location = 1) in float light;
uniform float sigma; out vec2 place; flat out vec2 piece;
void main() {
  vec2 chord = ends.zw - ends.xy;
  float l = max(length(chord), 0.05 * sigma);
  vec2 along = length(chord) > 1e-7 ? normalize(chord) : vec2(1.0, 0.0);
  place = vec2((gl_VertexID & 1) == 0 ? -3.5 * sigma : l + 3.5 * sigma, ((gl_VertexID & 2) == 0 ? -3.5 : 3.5) * sigma);
  gl_Position = vec4(0.94 * (ends.xy + place.x * along + place.y * vec2(-along.y, along.x)), 0.0, 1.0);
  place /= sigma * sqrt(2.0);
  piece = vec2(l / (sigma * sqrt(2.0)), light / (2.0 * l * sigma * sqrt(6.2831853)));
}`;
const BEAM = `in vec2 place; flat in vec2 piece; out vec4 colour;
float erf(float x) {
  float a = abs(x), p = 1.0 + a * (0.278393 + a * (0.230389 + a * (0.000972 + a * 0.078108)));
  return sign(x) * (1.0 - 1.0 / (p * p * p * p));
}
void main() { colour = vec4(piece.y * exp(-place.y * place.y) * (erf(place.x) - erf(place.x - piece.x))); }`;
const FADE = `uniform float factor; out vec4 colour; void main() { colour = vec4(factor); }`;
const COPY = `in vec2 uv; uniform sampler2D a; out vec4 colour; void main() { colour = texture(a, uv); }`;
const TAPS = Array.from({ length: 17 }, (_, tap) => tap - 8);
const gaussian = (n) => Math.exp(-(n * n) / 8) / Math.sqrt(8 * Math.PI);
const BLUR = `in vec2 uv; uniform sampler2D a; uniform vec2 stride; out vec4 colour;
void main() {
  colour = vec4(0.0);
  ${TAPS.map((n) => `colour += ${gaussian(n).toFixed(6)} * texture(a, uv + ${n}.0 * stride);`).join('\n')}
}`;
const SHOW = `in vec2 uv; uniform sampler2D a, b, c, glass; out vec4 colour;
void main() {
  float light = texture(a, uv).r + dot(texture(glass, uv).rg, 0.2 * vec2(texture(b, uv).r, texture(c, uv).r));
  colour = vec4(sqrt(1.0 - exp(-light * vec3(0.04, 0.45, 0.1))), 1.0);
}`;

const sinc = (t) => (t === 0 ? 1 : Math.sin(Math.PI * t) / (Math.PI * t));
const KERNELS = Array.from({ length: STEPS }, (_, step) => {
  const offsets = Float64Array.from({ length: 2 * LOBES }, (_, tap) => tap - LOBES + 1 - step / STEPS);
  const weights = offsets.map((t) => sinc(t) * sinc(t / LOBES));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
});

/** It has the `feed`, `draw` and `readEnergy` of a `Scope`, for one feed a frame. */
export class Baseline {
  #history = { x: new Float32Array(2 * LOBES), y: new Float32Array(2 * LOBES) };
  #vertices = new Float32Array(20 * MOST_PIECES);
  #pieces = 0;
  #fading = 1;

  constructor(canvas, { focus, persistence }) {
    const gl = canvas.getContext('webgl2', { alpha: false, antialias: false, depth: false });
    for (const name of ['EXT_color_buffer_float', 'EXT_float_blend', 'OES_texture_float_linear']) {
      if (!gl.getExtension(name)) throw new Error(`The baseline needs ${name}.`);
    }
    Object.assign(this, { gl, focus, persistence });
    this.beam = this.#link(QUAD, BEAM);
    [this.fade, this.copy, this.blur, this.show] = [FADE, COPY, BLUR, SHOW].map((f) => this.#link(COVER, f));
    this.picture = this.#target(SIDE);
    this.glass = this.#target(SIDE / 2, gl.RGBA8);
    gl.clearColor(1, 0.5, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    this.blooms = [SIDE / 4, SIDE / 32].map((side) => [this.#target(side), this.#target(side)]);
    const indices = new Uint32Array(6 * MOST_PIECES).map(
      (_, n) => 4 * Math.floor(n / 6) + [0, 1, 2, 2, 1, 3][n % 6],
    );
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, this.#vertices, gl.DYNAMIC_DRAW);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 20, 0);
    gl.vertexAttribPointer(1, 1, gl.FLOAT, false, 20, 16);
    gl.enableVertexAttribArray(0);
    gl.enableVertexAttribArray(1);
  }

  feed(samples, sampleRate) {
    const [x, y] = ['x', 'y'].map((axis) => this.#upsample(axis, samples[axis]));
    const span = 1 / (STEPS * sampleRate * this.persistence);
    const vertices = this.#vertices;
    this.#pieces = x.length - 1;
    this.#fading = Math.exp(-span * this.#pieces);
    for (let n = 0, at = 0; n < this.#pieces; n++) {
      const light = span * Math.exp(span * (n + 0.5 - this.#pieces));
      for (let corner = 0; corner < 4; corner++) {
        vertices[at++] = x[n];
        vertices[at++] = y[n];
        vertices[at++] = x[n + 1];
        vertices[at++] = y[n + 1];
        vertices[at++] = light;
      }
    }
  }

  draw() {
    const { gl, picture } = this;
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ZERO, gl.SRC_COLOR);
    this.#cover(this.fade, picture, { factor: [this.#fading] });
    gl.blendFunc(gl.ONE, gl.ONE);
    gl.bufferSubData(gl.ARRAY_BUFFER, 0, this.#vertices, 0, 20 * this.#pieces);
    this.#prepare(this.beam, picture, { sigma: [this.focus] });
    gl.drawElements(gl.TRIANGLES, 6 * this.#pieces, gl.UNSIGNED_INT, 0);
    gl.disable(gl.BLEND);

    let source = picture;
    for (const [bloom, spare] of this.blooms) {
      this.#cover(this.copy, bloom, { a: source });
      this.#cover(this.blur, spare, { a: bloom, stride: [1 / bloom.side, 0] });
      this.#cover(this.blur, bloom, { a: spare, stride: [0, 1 / bloom.side] });
      source = bloom;
    }
    const canvas = { framebuffer: null, side: gl.drawingBufferWidth };
    this.#cover(this.show, canvas, {
      a: picture,
      b: this.blooms[0][0],
      c: this.blooms[1][0],
      glass: this.glass,
    });
  }

  readEnergy() {
    const { gl } = this;
    const pixels = new Float32Array(4 * SIDE * SIDE);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.picture.framebuffer);
    gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.FLOAT, pixels);
    const flipped = (_, n) => pixels[4 * ((SIDE - 1 - Math.floor(n / SIDE)) * SIDE + (n % SIDE))];
    return {
      data: new Float32Array(SIDE * SIDE).map(flipped),
      width: SIDE,
      height: SIDE,
      pixelsPerUnit: 0.47 * SIDE,
    };
  }

  /** Six points for each sample, and one more to end on. They lag the samples by LOBES. */
  #upsample(axis, samples) {
    const padded = new Float32Array(2 * LOBES + samples.length);
    padded.set(this.#history[axis]);
    padded.set(samples, 2 * LOBES);
    this.#history[axis] = padded.slice(-2 * LOBES);
    const points = new Float32Array(STEPS * samples.length + 1);
    for (let n = 0; n < points.length; n++) {
      const kernel = KERNELS[n % STEPS];
      const first = Math.floor(n / STEPS);
      let sum = 0;
      for (let tap = 0; tap < 2 * LOBES; tap++) sum += kernel[tap] * padded[first + tap];
      points[n] = sum;
    }
    return points;
  }

  #link(vertex, fragment) {
    const { gl } = this;
    const program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, vertex],
      [gl.FRAGMENT_SHADER, fragment],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(
        shader,
        `#version 300 es\nprecision highp float;\nprecision highp sampler2D;\n${source}`,
      );
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
    return { program, locations: {} };
  }

  #target(side, format = this.gl.RGBA32F) {
    const { gl } = this;
    const [texture, framebuffer] = [gl.createTexture(), gl.createFramebuffer()];
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, side, side);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    return { texture, framebuffer, side };
  }

  #cover(pass, target, uniforms) {
    this.#prepare(pass, target, uniforms);
    this.gl.drawArrays(this.gl.TRIANGLES, 0, 3);
  }

  #prepare({ program, locations }, { framebuffer, side }, uniforms) {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.viewport(0, 0, side, side);
    gl.useProgram(program);
    Object.entries(uniforms).forEach(([name, value], unit) => {
      const location = (locations[name] ??= gl.getUniformLocation(program, name));
      if (Array.isArray(value)) return gl[`uniform${value.length}fv`](location, value);
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, value.texture);
      gl.uniform1i(location, unit);
    });
  }
}
