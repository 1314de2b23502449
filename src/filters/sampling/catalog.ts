import { probeFilter } from './probe.ts';
import { resampleFilter } from './resample.ts';
import { sampleLineFilter } from './sample-line.ts';
import { streamlinesFilter } from './streamlines.ts';

export const SAMPLING_FILTERS = {
  probe: probeFilter,
  sampleLine: sampleLineFilter,
  resample: resampleFilter,
  streamlines: streamlinesFilter,
} as const;
