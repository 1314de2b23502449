import type { Vec3 } from '../data/bounds.ts';
import type { Range } from '../data/data-array.ts';
import type { ColorScale } from './color-maps.ts';
import type { DrawMesh } from './draw-mesh.ts';
import type { ArrayChoice } from './gather-values.ts';

export const REPRESENTATIONS = ['surface', 'wireframe', 'points'] as const;
export const CULLED_FACES = ['none', 'back', 'front'] as const;

/** The ambient, diffuse and specular terms, and the specular power. */
export type Lighting = readonly [number, number, number, number];
export type Rgba = readonly [number, number, number, number];

/** A picture whose first row is its top: an image, a canvas, or RGBA bytes. */
export type Picture =
  | TexImageSource
  | { readonly width: number; readonly height: number; readonly data: ArrayBufferView };

/** How a model looks, but for its colour. Colours are sRGB from 0 to 1, and lengths CSS pixels. */
export interface Style {
  /** The same for equal styles, and for no others. */
  readonly id: number;
  readonly representation: (typeof REPRESENTATIONS)[number];
  readonly lighting: Lighting;
  /** Whether shading is smooth across gentle creases, or flat on each facet. */
  readonly smooth: boolean;
  readonly edges: boolean;
  readonly edgeColor: Vec3;
  readonly lineWidth: number;
  readonly pointSize: number;
  readonly cull: (typeof CULLED_FACES)[number];
  readonly backface?: { readonly color: Rgba; readonly lighting: Lighting };
  readonly texture?: Picture;
  /** A colour that is mixed into all others, and its share. */
  readonly tint: Rgba;
  /** Whether opacities count. */
  readonly translucent: boolean;
  /** Whether it wins the depth test against what it coincides with. */
  readonly overlay: boolean;
  /** Whether plain lines and points take a colour that stands out from the background. */
  readonly inked: boolean;
}

/** Colour by an array of the dataset that the mesh was built from. */
export interface Coloring extends ArrayChoice, ColorScale {
  range: Range;
}

/** What actors have in common that differ only in place, colour and opacity. */
export interface Model {
  /** The bits of the views that show it. */
  readonly views: number;
  readonly style: Style;
  readonly parts: readonly { readonly mesh: DrawMesh; readonly coloring?: Coloring }[];
  /** How many actors have it, in sight or not. */
  readonly actorCount: number;
}

/** Columns, indexed by the numbers in `ids`. */
export interface Actors {
  readonly ids: ArrayLike<number>;
  /** An actor is drawn if its entry is at least `leastSight`. */
  readonly sight: Uint8Array;
  readonly leastSight: number;
  /** An index into the frame's models, or -1. */
  readonly model: Int32Array;
  /** Sixteen numbers each: from the dataset's coordinates to the world's, column by column. */
  readonly matrix: Float64Array;
  /** When each matrix last changed, other than in its translation. */
  readonly turnedTicks: Float64Array;
  /** The time now, and when any actor last changed its sight, its model or colour, or its turn. */
  readonly ticks: Readonly<Record<'now' | 'sighted' | 'styled' | 'turned', number>>;
  /** Red, green, blue and opacity. */
  readonly color: Float32Array;
  /** For each block of the model's parts in turn, 1 if it is in view. None means all. */
  readonly blocks: readonly (Uint8Array | undefined)[];
}

export interface Light {
  readonly kind: 'ambient' | 'directional' | 'point';
  /** Of a point light, or the direction towards a directional one. */
  readonly position: Vec3;
  /** Whether `position` is in the camera's frame: x to the right, y up, and z backwards. */
  readonly followsCamera: boolean;
  /** Times the intensity. */
  readonly color: Vec3;
}

export interface Legend extends ColorScale {
  title: string;
  range: Range;
}

/** Left, bottom, right and top, as fractions of the picture. */
export type Viewport = readonly [left: number, bottom: number, right: number, top: number];

/** A camera's part of the picture. It is drawn over the views before it, whatever the depths. */
export interface View {
  readonly bit: number;
  readonly viewport: Viewport;
  readonly background: Vec3;
  /** Whether it leaves what is below it in place of its background. */
  readonly transparent: boolean;
  readonly view: Float64Array;
  readonly projection: Float64Array;
  /** None means the standard lights. */
  readonly lights: readonly Light[];
  readonly legends: readonly Legend[];
}

/** All that the renderer needs for one picture. */
export interface Frame {
  /** The size of the picture in CSS pixels. */
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
  readonly antialias: boolean;
  /** Shows where no view does. */
  readonly background: Vec3;
  readonly views: readonly View[];
  /** Never changed in place: what is worked out from a list is kept for as long as it is used. */
  readonly models: readonly Model[];
  readonly actors: Actors;
}
