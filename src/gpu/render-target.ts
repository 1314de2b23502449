import type REGL from 'regl';
import { handleOf } from './texture-units.ts';
import { createTexture, type Gpu } from './textures.ts';

const MOST_SAMPLES = 4;

/** A framebuffer whose attachments shaders can read, once it is resolved. */
interface Surface {
  readonly framebuffer: WebGLFramebuffer;
  readonly textures: readonly REGL.Texture2D[];
  /** What is drawn into: the same framebuffer, or one with several samples a pixel. */
  readonly drawn: WebGLFramebuffer;
}

/** The framebuffers for pictures of one size. Those for translucency are made when first needed. */
export class RenderTarget {
  readonly width: number;
  readonly height: number;
  readonly antialias: boolean;
  readonly #gpu: Gpu;
  readonly #samples: number;
  readonly #cleanups: (() => void)[] = [];
  readonly #depthBuffer: WebGLRenderbuffer;
  readonly #color: Surface;
  #nearest: Surface | undefined;
  #sums: Surface | undefined;

  constructor(gpu: Gpu, width: number, height: number, antialias: boolean) {
    const { gl } = gpu;
    this.#gpu = gpu;
    this.width = width;
    this.height = height;
    this.antialias = antialias;
    this.#samples = antialias ? Math.min(MOST_SAMPLES, gl.getParameter(gl.MAX_SAMPLES)) : 0;
    this.#depthBuffer = this.#createRenderbuffer(gl.DEPTH_COMPONENT24);
    this.#color = this.#createSurface([gl.RGBA8]);
  }

  drawColor(): void {
    this.#bind(this.#color.drawn);
  }

  /** Draws depths alone, into a texture of their own, which it returns. */
  drawNearest(): REGL.Texture2D {
    const { gl } = this.#gpu;
    if (!this.#nearest) {
      const framebuffer = this.#createFramebuffer();
      const textures = [this.#attachTexture(gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT32F)];
      gl.drawBuffers([gl.NONE]);
      this.#nearest = { framebuffer, textures, drawn: framebuffer };
    }
    this.#bind(this.#nearest.drawn);
    return this.#nearest.textures[0];
  }

  /** Draws into two attachments of half floats, behind the depths of the colour's framebuffer. */
  drawSums(): void {
    const { RGBA16F } = this.#gpu.gl;
    this.#sums ??= this.#createSurface([RGBA16F, RGBA16F]);
    this.#bind(this.#sums.drawn);
  }

  resolveSums(): readonly REGL.Texture2D[] {
    return this.#resolve(this.#sums as Surface);
  }

  /** Copies the colour to the canvas. */
  present(): void {
    this.#resolve(this.#color);
    this.#blit(this.#color.framebuffer, null, 0);
  }

  /** RGBA bytes, from the bottom row up. */
  read(): Uint8Array {
    const { gl } = this.#gpu;
    const bytes = new Uint8Array(4 * this.width * this.height);
    this.#resolve(this.#color);
    this.#bind(this.#color.framebuffer);
    gl.readPixels(0, 0, this.width, this.height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return bytes;
  }

  destroy(): void {
    for (const cleanup of this.#cleanups.splice(0)) cleanup();
  }

  #bind(framebuffer: WebGLFramebuffer): void {
    this.#gpu.gl.bindFramebuffer(this.#gpu.gl.FRAMEBUFFER, framebuffer);
  }

  #resolve({ drawn, framebuffer, textures }: Surface): readonly REGL.Texture2D[] {
    if (drawn !== framebuffer) for (const i of textures.keys()) this.#blit(drawn, framebuffer, i);
    return textures;
  }

  #blit(from: WebGLFramebuffer, to: WebGLFramebuffer | null, index: number): void {
    const { gl } = this.#gpu;
    const { width, height } = this;
    const attachment = gl.COLOR_ATTACHMENT0 + index;
    // A blit obeys the scissor test, which regl turns off only when it next does something.
    this.#gpu.regl.poll();
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, to);
    gl.readBuffer(attachment);
    if (to) gl.drawBuffers(index > 0 ? [gl.NONE, attachment] : [attachment]);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  }

  #createSurface(formats: readonly number[]): Surface {
    const { gl } = this.#gpu;
    const attachments = formats.map((_, i) => gl.COLOR_ATTACHMENT0 + i);
    const attach = (attachment: number, buffer: WebGLRenderbuffer): void =>
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
    const framebuffer = this.#createFramebuffer();
    const textures = formats.map((format, i) => this.#attachTexture(attachments[i], format));
    const drawn = this.#samples > 0 ? this.#createFramebuffer() : framebuffer;
    if (drawn !== framebuffer) {
      for (const [i, format] of formats.entries()) {
        attach(attachments[i], this.#createRenderbuffer(format));
      }
    }
    attach(gl.DEPTH_ATTACHMENT, this.#depthBuffer);
    gl.drawBuffers(attachments);
    return { framebuffer, textures, drawn };
  }

  #createFramebuffer(): WebGLFramebuffer {
    const { gl } = this.#gpu;
    const framebuffer = gl.createFramebuffer();
    this.#cleanups.push(() => gl.deleteFramebuffer(framebuffer));
    this.#bind(framebuffer);
    return framebuffer;
  }

  #attachTexture(attachment: number, format: number): REGL.Texture2D {
    const { gl } = this.#gpu;
    const texture = createTexture(this.#gpu, format, this.width, this.height);
    this.#cleanups.push(() => texture.destroy());
    gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, handleOf(texture), 0);
    return texture;
  }

  #createRenderbuffer(format: number): WebGLRenderbuffer {
    const { gl } = this.#gpu;
    const buffer = gl.createRenderbuffer();
    this.#cleanups.push(() => gl.deleteRenderbuffer(buffer));
    gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
    gl.renderbufferStorageMultisample(
      gl.RENDERBUFFER,
      this.#samples,
      format,
      this.width,
      this.height,
    );
    return buffer;
  }
}
