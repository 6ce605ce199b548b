/** A texture that a pass can draw on. */
export interface Target {
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer | null;
  readonly width: number;
  readonly height: number;
  readonly coloured: boolean;
  readonly filtered: boolean;
}

/** Where a pass draws. The canvas is the one with no framebuffer. */
export type Surface = Pick<Target, 'framebuffer' | 'width' | 'height'>;

export type PixelBox = readonly [left: number, bottom: number, width: number, height: number];

export interface Pass {
  /** A vertex shader; without one the pass covers its surface. */
  readonly vertex?: string;
  readonly fragment: string;
  /** Compile-time numbers and switches. A software renderer pays for both sides of a branch, and for every loop. */
  readonly defines?: Readonly<Record<string, number | boolean>>;
  /** A list is a vector, and a Float32Array is an array of vec2. */
  readonly uniforms: Readonly<
    Record<string, number | readonly number[] | Float32Array | { texture: WebGLTexture }>
  >;
}

/** What a target must support. 'keep' is drawing and exact reads, 'blend' and 'filter' add those abilities, and 'show' holds a finished picture. */
type Use = 'keep' | 'blend' | 'filter' | 'show';

interface Program {
  readonly handle: WebGLProgram;
  readonly locations: Map<string, WebGLUniformLocation | null>;
}

/** The extension WEBGL_provoking_vertex, which TypeScript does not know. */
interface ProvokingVertex {
  readonly FIRST_VERTEX_CONVENTION_WEBGL: GLenum;
  provokingVertexWEBGL(convention: GLenum): void;
}

/** Makes targets and runs passes on one WebGL context, until that context is lost. */
export class Gpu {
  /** The uses for which this device supports 32-bit floats. Half floats support all of them. */
  readonly floats: Readonly<Record<Use, boolean>>;

  private readonly programs = new Map<string, Map<string, Program>>();

  constructor(readonly gl: WebGL2RenderingContext) {
    const has = (name: string): boolean => gl.getExtension(name) !== null;
    const rendersFloat = has('EXT_color_buffer_float');
    if (!rendersFloat && !has('EXT_color_buffer_half_float') && !gl.isContextLost()) {
      throw new Error('The scope needs WebGL2 with floating-point targets, which this device lacks.');
    }
    this.floats = {
      show: false,
      keep: rendersFloat,
      blend: rendersFloat && has('EXT_float_blend'),
      filter: rendersFloat && has('OES_texture_float_linear'),
    };
    // Metal and Direct3D take a flat input from a triangle's first vertex, and WebGL from its last, which
    // a browser must then imitate in every draw. All our shaders give each vertex the same value.
    const provoking = gl.getExtension('WEBGL_provoking_vertex') as ProvokingVertex | null;
    provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
  }

  texture(width: number, height: number, format: GLenum, filter: GLenum): WebGLTexture {
    const { gl } = this;
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
    return texture;
  }

  /** A black target of one channel or four, in the widest float that suits its use. */
  target(width: number, height: number, coloured: boolean, use: Use): Target {
    const { gl } = this;
    const wide = this.floats[use];
    const floats = coloured ? (wide ? gl.RGBA32F : gl.RGBA16F) : wide ? gl.R32F : gl.R16F;
    const format = use === 'show' ? gl.RGBA8 : floats;
    const filtered = !wide || this.floats.filter;
    const texture = this.texture(width, height, format, filtered ? gl.LINEAR : gl.NEAREST);
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    return { texture, framebuffer, width, height, coloured, filtered };
  }

  release({ texture, framebuffer }: Target): void {
    this.gl.deleteFramebuffer(framebuffer);
    this.gl.deleteTexture(texture);
  }

  /** Runs a pass over every pixel of `surface`, or over those `within` a box, and makes the rest black. */
  cover(surface: Surface, pass: Pass, within?: PixelBox): void {
    const { gl } = this;
    this.prepare(surface, pass);
    if (within) {
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(...within);
    }
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    if (within) gl.disable(gl.SCISSOR_TEST);
  }

  /** Sets up a pass, and leaves the draw call to the caller. */
  prepare(surface: Surface, pass: Pass): void {
    const { gl } = this;
    const { handle, locations } = this.program(pass);
    gl.bindFramebuffer(gl.FRAMEBUFFER, surface.framebuffer);
    gl.viewport(0, 0, surface.width, surface.height);
    gl.useProgram(handle);
    let unit = 0;
    for (const [name, value] of Object.entries(pass.uniforms)) {
      if (!locations.has(name)) {
        locations.set(
          name,
          gl.getUniformLocation(handle, name) ?? gl.getUniformLocation(handle, uniformFor(name)),
        );
      }
      const location = locations.get(name) ?? null;
      if (typeof value === 'number') gl.uniform1f(location, value);
      else if (value instanceof Float32Array) gl.uniform2fv(location, value);
      else if ('length' in value) gl[value.length === 2 ? 'uniform2fv' : 'uniform3fv'](location, value);
      else {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, value.texture);
        gl.uniform1i(location, unit++);
      }
    }
  }

  dispose(): void {
    for (const variants of this.programs.values()) {
      for (const { handle } of variants.values()) this.gl.deleteProgram(handle);
    }
  }

  private program({ vertex, fragment, defines = {} }: Pass): Program {
    const header = Object.entries(defines)
      .map(([name, value]) => `#define ${name} ${Number(value)}\n`)
      .join('');
    const variants = this.programs.get(fragment) ?? new Map<string, Program>();
    const program = variants.get(header) ?? {
      handle: link(this.gl, header, vertex ?? coverFor(fragment), fragment),
      locations: new Map(),
    };
    this.programs.set(fragment, variants.set(header, program));
    return program;
  }
}

const PRELUDE = '#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp sampler2D;\n';

function link(gl: WebGL2RenderingContext, header: string, vertex: string, fragment: string): WebGLProgram {
  const program = gl.createProgram();
  const shaders = [vertex, fragment].flatMap((source, index) => {
    const shader = gl.createShader(index === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
    if (!shader) return [];
    gl.shaderSource(shader, PRELUDE + header + source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return [shader];
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
    const logs = [...shaders.map((shader) => gl.getShaderInfoLog(shader)), gl.getProgramInfoLog(program)];
    throw new Error(`This device could not compile one of the scope's shaders.\n${logs.join('\n')}`);
  }
  for (const shader of shaders) gl.deleteShader(shader);
  return program;
}

/** The name of the vertex shader's uniform that fills the flat input called `name`. */
export const uniformFor = (name: string): string => `handed_${name}`;

/**
 * The vertex shader of a pass that covers its surface with one triangle. It fills each `flat in` of the fragment shader from a uniform, because
 * SwiftShader checks a uniform's bounds at every pixel, but never an input's.
 */
export function coverFor(fragment: string): string {
  const inputs = [...fragment.matchAll(/^flat in (\S+) (.+);/gm)].flatMap(([, type, names]) =>
    names!.split(', ').map((name) => ({ type: type!, name })),
  );
  return `${inputs.map(({ type, name }) => `uniform ${type} ${uniformFor(name)}; flat out ${type} ${name};`).join('\n')}
void main() {
  ${inputs.map(({ name }) => `${name} = ${uniformFor(name)};`).join('\n')}
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}`;
}
