import type { Vec3 } from '../data/bounds.ts';
import type { Component, DataArray, Range } from '../data/data-array.ts';
import type { ColorMapName } from './color-maps.ts';
import type { DrawMesh } from './draw-mesh.ts';

/** How a surface looks. Colours are sRGB, from 0 to 1, and lengths are CSS pixels. */
export interface Style {
  color: Vec3;
  ambient: number;
  diffuse: number;
  specular: number;
  specularPower: number;
  /** Whether shading is smooth across gentle creases, or flat on each facet. */
  smooth: boolean;
  edges: boolean;
  edgeColor: Vec3;
  lineWidth: number;
  pointSize: number;
}

/** Colour by an array of the dataset that the mesh was built from. */
export interface Coloring {
  array: DataArray;
  association: 'point' | 'cell';
  component: Component | undefined;
  range: Range;
  colorMap: ColorMapName;
}

export interface DrawItem {
  mesh: DrawMesh;
  /** From the dataset's coordinates to the world's, column by column. */
  model: Float64Array;
  /** For each block of the mesh, 1 if it is in view. */
  visibleBlocks: Uint8Array;
  style: Style;
  coloring: Coloring | undefined;
}

export interface Legend {
  title: string;
  range: Range;
  colorMap: ColorMapName;
}

/** All that the renderer needs for one picture. */
export interface Frame {
  /** The size of the picture in CSS pixels. */
  width: number;
  height: number;
  pixelRatio: number;
  background: Vec3;
  view: Float64Array;
  projection: Float64Array;
  items: readonly DrawItem[];
  legends: readonly Legend[];
}
