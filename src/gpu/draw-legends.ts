import type REGL from 'regl';
import { fromProps } from './create-regl.ts';
import type { Frame } from './frame.ts';
import { LEGEND_HEIGHT, type LegendLook, paintLegend } from './paint-legend.ts';

/** In CSS pixels. */
const MARGIN = 8;
const WIDEST = 300;
const NARROWEST_IN_A_ROW = 170;
const NARROWEST = 60;

const VERTEX_SHADER = /* glsl */ `#version 300 es
in vec2 corner;
out vec2 place;

void main() {
  place = vec2(corner.x, 1.0 - corner.y);
  gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
}`;

const FRAGMENT_SHADER = /* glsl */ `#version 300 es
precision highp float;
in vec2 place;
uniform sampler2D picture;
out vec4 fragment;

void main() {
  fragment = texture(picture, place);
}`;

interface PictureProps {
  picture: REGL.Texture2D;
  viewport: REGL.BoundingBox;
}

/** Draws a frame's legends. A picture is painted again only when its look changes. */
export function createDrawLegends(regl: REGL.Regl): (frame: Frame, pixelRatio: number) => void {
  const drawPicture = regl<object, object, PictureProps>({
    vert: VERTEX_SHADER,
    frag: FRAGMENT_SHADER,
    attributes: { corner: [0, 0, 1, 0, 0, 1, 1, 1] },
    uniforms: fromProps('picture'),
    viewport: (_, { viewport }) => viewport,
    blend: { enable: true, func: { src: 'one', dst: 'one minus src alpha' } },
    depth: { enable: false },
    primitive: 'triangle strip',
    count: 4,
  });
  const upload = (look: LegendLook): REGL.Texture2D =>
    // regl takes an OffscreenCanvas, though its types do not say so.
    regl.texture({
      data: paintLegend(look) as unknown as HTMLCanvasElement,
      premultiplyAlpha: true,
    });
  let pictures = new Map<string, REGL.Texture2D>();

  return (frame, pixelRatio) => {
    const shown = new Map<string, REGL.Texture2D>();
    for (const [index, { left, bottom, width }] of layOut(frame).entries()) {
      const { title, range, colorMap } = frame.legends[index];
      const look = { title, range, colorMap, width, pixelRatio, background: frame.background };
      const key = JSON.stringify(look);
      const picture = shown.get(key) ?? pictures.get(key) ?? upload(look);
      shown.set(key, picture);
      const [x, y] = [Math.round(left * pixelRatio), Math.round(bottom * pixelRatio)];
      drawPicture({ picture, viewport: { x, y, width: picture.width, height: picture.height } });
    }
    for (const [key, picture] of pictures) if (!shown.has(key)) picture.destroy();
    pictures = shown;
  };
}

/**
 * Rows from the bottom right corner up, where a fitted model seldom reaches. A row that nearly
 * fills the frame is centred. Legends that find no room are left out.
 */
function layOut(frame: Frame): { left: number; bottom: number; width: number }[] {
  const room = frame.width - MARGIN;
  const total = frame.legends.length;
  const columns = Math.max(Math.min(Math.floor(room / (NARROWEST_IN_A_ROW + MARGIN)), total), 1);
  const width = Math.min(Math.floor(room / columns) - MARGIN, WIDEST);
  const rows = width < NARROWEST ? 0 : Math.floor(frame.height / (LEGEND_HEIGHT + MARGIN));
  return Array.from({ length: Math.min(total, rows * columns) }, (_, index) => {
    const row = Math.floor(index / columns);
    const rowWidth = Math.min(total - row * columns, columns) * (width + MARGIN) - MARGIN;
    const spare = frame.width - rowWidth;
    return {
      left:
        (spare < WIDEST / 2 ? spare / 2 : spare - MARGIN) + (index % columns) * (width + MARGIN),
      bottom: MARGIN + row * (LEGEND_HEIGHT + MARGIN),
      width,
    };
  });
}
