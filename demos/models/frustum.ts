import { CellType, PolyData, type View } from 'cellwright';

/** The edges of what a view sees, as far as `depth`, for an eye at the origin that looks along x. */
export function frustumOf(view: View, canvas: HTMLCanvasElement, depth: number): PolyData {
  const [left, bottom, right, top] = view.viewport;
  const aspect = ((right - left) * canvas.clientWidth) / ((top - bottom) * canvas.clientHeight);
  const z = depth * Math.tan((view.camera.viewAngle * Math.PI) / 360);
  const y = z * aspect;
  return new PolyData({
    points: [0, 0, 0, depth, -y, -z, depth, y, -z, depth, y, z, depth, -y, z],
    cells: { types: CellType.Line, connectivity: [0, 1, 0, 2, 0, 3, 0, 4, 1, 2, 2, 3, 3, 4, 4, 1] },
  });
}
