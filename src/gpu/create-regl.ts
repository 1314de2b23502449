import REGL from 'regl';

/**
 * Starts regl on a WebGL2 context. regl knows only WebGL1, so while it starts, its request for the
 * instancing extension is answered with the core functions. It would ask again after a lost
 * context, so destroy it when the context is lost and create another.
 */
export function createRegl(gl: WebGL2RenderingContext): REGL.Regl {
  const instancing = {
    drawArraysInstancedANGLE: gl.drawArraysInstanced.bind(gl),
    drawElementsInstancedANGLE: gl.drawElementsInstanced.bind(gl),
    vertexAttribDivisorANGLE: gl.vertexAttribDivisor.bind(gl),
  };
  // regl would want a buffer for gl_VertexID and gl_InstanceID, which are listed as attributes.
  gl.getActiveAttrib = (program, index) => {
    const found = WebGL2RenderingContext.prototype.getActiveAttrib.call(gl, program, index);
    return found?.name.startsWith('gl_') ? null : found;
  };
  const getExtension = gl.getExtension.bind(gl);
  Object.defineProperty(gl, 'getExtension', {
    configurable: true,
    value: (name: string) => (name === 'angle_instanced_arrays' ? instancing : getExtension(name)),
  });
  try {
    return REGL({ gl, extensions: ['angle_instanced_arrays'] });
  } finally {
    Reflect.deleteProperty(gl, 'getExtension');
  }
}

/** Settings of a regl command that each take the prop of the same name. */
export function fromProps<Name extends string>(
  ...names: Name[]
): Record<Name, (context: unknown, props: Record<Name, unknown>) => never> {
  const read = (name: Name) => (_: unknown, props: Record<Name, unknown>) => props[name];
  return Object.fromEntries(names.map((name) => [name, read(name)])) as ReturnType<
    typeof fromProps<Name>
  >;
}
