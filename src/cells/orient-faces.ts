import { coordsOfLoop, reversed, shellsOf } from './loops.ts';
import { polygonNormal } from './polygon.ts';
import type { Loop } from './topology.ts';

/** A polyhedron's faces, all winding outwards. Files often list them either way round. */
export function orientFaces(faces: readonly Loop[], coords: Float64Array): Loop[] {
  return shellsOf(faces).flatMap((shell) =>
    enclosedVolume(shell, coords) < 0 ? shell.map(reversed) : shell,
  );
}

/** The signed volume inside faces. A warped face counts as a fan round the mean of its corners. */
export function enclosedVolume(faces: readonly Loop[], coords: Float64Array): number {
  const normal = new Float64Array(3);
  let volume = 0;
  for (const face of faces) {
    const corners = coordsOfLoop(face, coords);
    polygonNormal(corners, face.length, normal);
    const apex = 3 * faces[0][0];
    for (let i = 0; i < corners.length; i++) {
      volume += (normal[i % 3] * (corners[i] - coords[apex + (i % 3)])) / face.length;
    }
  }
  return volume / 6;
}
