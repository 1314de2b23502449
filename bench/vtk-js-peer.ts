import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
// @ts-expect-error: this module of vtk.js has no types.
import vtkImageMarchingCubes from '@kitware/vtk.js/Filters/General/ImageMarchingCubes.js';
import type { ImageGrid } from 'cellwright';
import manifest from '../node_modules/@kitware/vtk.js/package.json' with { type: 'json' };
import { time } from './timing.ts';

/** Times vtk.js's contour with merged points, which must have as many points as ours. */
export async function timeVtkJsContour(
  image: ImageGrid,
  contourValue: number,
  pointCount: number,
): Promise<{ peer: string; peerMs: number }> {
  const input = vtkImageData.newInstance({ spacing: [...image.spacing] });
  input.setDimensions(...image.dimensions);
  const values = image.pointData.get('gyroid')?.values as Float32Array;
  input.getPointData().setScalars(vtkDataArray.newInstance({ values }));
  const filter = vtkImageMarchingCubes.newInstance({ contourValue, mergePoints: true });
  filter.setInputData(input);
  // The filter logs its own time for each run.
  const timers = { time: console.time, timeEnd: console.timeEnd };
  console.time = console.timeEnd = (): void => {};
  const { ms } = await time(() => {
    filter.modified();
    const made = filter.getOutputData().getNumberOfPoints();
    if (made !== pointCount) throw new Error(`vtk.js makes ${made} points, not ${pointCount}`);
  }, 3).finally(() => Object.assign(console, timers));
  return { peer: `vtk.js ${manifest.version} ImageMarchingCubes`, peerMs: ms };
}
