import type REGL from 'regl';

/** Of each context: the units that the current call has taken, what each holds, and all textures. */
const contexts = new WeakMap<
  object,
  { taken: number; held: WebGLTexture[]; live: Set<WebGLTexture> }
>();

/**
 * A texture that regl's commands take as a uniform. regl's own know only WebGL1's formats, and all
 * that a command asks of one is to bind itself to a unit, and to give that up after the call.
 */
export function createHandle(gl: WebGL2RenderingContext): REGL.Texture2D {
  const units = contexts.get(gl) ?? { taken: 0, held: [], live: new Set() };
  contexts.set(gl, units);
  const texture = gl.createTexture();
  units.live.add(texture);
  const binding = {
    texture,
    bind(): number {
      const unit = units.taken++;
      if (units.held[unit] !== texture) {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, texture);
        units.held[unit] = texture;
      }
      return unit;
    },
    unbind(): void {
      units.taken = 0;
    },
  };
  const destroy = (): void => {
    units.live.delete(texture);
    gl.deleteTexture(texture);
  };
  return { _texture: binding, destroy } as unknown as REGL.Texture2D;
}

export function destroyTextures(gl: WebGL2RenderingContext): void {
  // Those of a lost context are gone already.
  for (const texture of contexts.get(gl)?.live ?? [])
    if (gl.isTexture(texture)) gl.deleteTexture(texture);
  contexts.delete(gl);
}

/** WebGL's own name for a texture. */
export function handleOf(texture: REGL.Texture2D): WebGLTexture {
  return (texture as unknown as { _texture: { texture: WebGLTexture } })._texture.texture;
}
