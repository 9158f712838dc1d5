// Paints scenes with WebGL 2. One context serves every view, as browsers allow only a few.
//
// A scene is a list of layers, {batches, opacity, onTop, ink}, painted in order. `ink` lightens edges.
// A batch is one mesh at many places: {mesh, placements, colour}, with 12 numbers to a placement.

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in mat4x3 placement;
uniform mat3 turn;
uniform vec3 target, clipScale;
out vec3 seen;
void main() {
  seen = (mat3(placement) * position + (placement[3] - target)) * turn;
  gl_Position = vec4(seen * clipScale, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 seen;
uniform vec4 colour;
uniform bool lit;
out vec4 pixel;
void main() {
  float light = 1.0;
  if (lit) {
    vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
    light = 0.72 + 0.34 * max(dot(normal, vec3(-0.37, 0.74, 0.56)), 0.0);
  }
  pixel = vec4(colour.rgb * light, colour.a);
}`;

class Painter {
  // Null where the browser has no WebGL 2.
  static open() {
    const gl = document.createElement("canvas").getContext("webgl2", { alpha: false, antialias: true });
    return gl && new Painter(gl);
  }

  constructor(gl) {
    this.gl = gl;
    gl.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    gl.canvas.addEventListener("webglcontextrestored", () => this.setUp());
    this.setUp();
  }

  setUp() {
    const { gl } = this;
    const program = gl.createProgram();
    for (const [kind, source] of [
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    const names = ["turn", "target", "clipScale", "colour", "lit"];
    this.uniforms = Object.fromEntries(names.map((name) => [name, gl.getUniformLocation(program, name)]));
    this.buffers = new WeakMap();
    for (const feature of [gl.DEPTH_TEST, gl.POLYGON_OFFSET_FILL]) gl.enable(feature);
    gl.polygonOffset(1, 1);
    gl.depthFunc(gl.LEQUAL);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.clearColor(1, 1, 1, 1);
    for (let location = 0; location < 5; location++) {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribDivisor(location, location ? 1 : 0);
    }
  }

  // Gives a canvas that holds the picture until the next call, or null while the context is lost.
  paint(layers, camera, width, height) {
    const { gl, uniforms } = this;
    if (gl.isContextLost()) return null;
    if (gl.canvas.width !== width || gl.canvas.height !== height) Object.assign(gl.canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniforms.turn, false, camera.axes().flat());
    gl.uniform3fv(uniforms.target, camera.target);
    gl.uniform3fv(uniforms.clipScale, camera.clipScale(width, height));
    const pixel = 1 / camera.scale(width, height);
    for (const { batches: all, opacity = 1, onTop = false, ink = 0.42 } of layers) {
      // From afar, most of a structure's parts are specks.
      const batches = all.filter(({ mesh }) => mesh.size > 2 * pixel);
      if (onTop) gl.clear(gl.DEPTH_BUFFER_BIT);
      if (opacity < 1) {
        gl.enable(gl.BLEND);
        // Depth first, so that only the nearest face tints what lies behind it.
        this.draw(batches, gl.TRIANGLES, 0);
      } else gl.disable(gl.BLEND);
      this.draw(batches, gl.TRIANGLES, opacity);
      this.draw(batches, gl.LINES, Math.min(1, opacity + 0.3), ink);
    }
    return gl.canvas;
  }

  draw(batches, mode, opacity, shade = 1) {
    const { gl, uniforms } = this;
    const faces = mode === gl.TRIANGLES;
    gl.uniform1i(uniforms.lit, faces);
    for (const { mesh, placements, colour } of batches) {
      const indices = faces ? mesh.faces : mesh.edges;
      gl.uniform4fv(uniforms.colour, [...colour.map((channel) => channel * shade), opacity]);
      this.bind(gl.ARRAY_BUFFER, mesh.vertices);
      gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
      this.bind(gl.ARRAY_BUFFER, placements);
      for (let column = 0; column < 4; column++)
        gl.vertexAttribPointer(1 + column, 3, gl.FLOAT, false, 48, 12 * column);
      this.bind(gl.ELEMENT_ARRAY_BUFFER, indices);
      gl.drawElementsInstanced(mode, indices.length, gl.UNSIGNED_INT, 0, placements.length / 12);
    }
  }

  bind(target, array) {
    const { gl, buffers } = this;
    const known = buffers.has(array);
    if (!known) buffers.set(array, gl.createBuffer());
    gl.bindBuffer(target, buffers.get(array));
    if (!known) gl.bufferData(target, array, gl.STATIC_DRAW);
  }
}
