import { createEntity } from '../components/world.ts';
import { checkOptions, numberThat, type OptionKinds } from '../src/options.ts';
import { fileNodesOf } from '../systems/pipeline/file-nodes.ts';
import { describeFile, followClock } from '../systems/pipeline/read-series.ts';
import type { Runtime } from '../systems/system.ts';
import { writeColumns } from './write-columns.ts';

export interface ClockOptions {
  /** Each series shows its last step at or before this time. Default: none, for the first step. */
  time?: number;
  /** The memory for steps that are read ahead, over all series. Default: 256 MiB. */
  prefetchBytes?: number;
}

const KINDS: OptionKinds<ClockOptions> = {
  time: { kind: 'number' },
  prefetchBytes: { kind: numberThat('from 0 up', (bytes) => bytes >= 0) },
};

/** Selects the step of every time series whose node has no `time` or `step` of its own. */
export class Clock {
  /** The entity's id: its row in `scene.world.components`. */
  readonly entity: number;
  readonly #runtime: Runtime;

  /** @internal */
  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.entity = createEntity(runtime.world, runtime.world.components.Clock);
  }

  /** None until it is set. */
  get time(): number | undefined {
    const time = this.#runtime.world.components.Clock.time[this.entity];
    return Number.isNaN(time) ? undefined : time;
  }

  /** Changes some options. Only the series whose step changes go stale. */
  set(options: ClockOptions): this {
    const { world } = this.#runtime;
    const values = checkOptions('the clock', KINDS, options);
    const direction = Math.sign((values.time ?? NaN) - (this.time ?? NaN));
    writeColumns(world, world.components.Clock, this.entity, {
      ...values,
      ...(direction ? { direction } : {}),
    });
    followClock(this.#runtime);
    return this;
  }

  /** The times at which any of the scene's files has a step, rising. It reads only their headers. */
  async timeSteps(): Promise<number[]> {
    const nodes = fileNodesOf(this.#runtime.world);
    const files = await Promise.all(nodes.map((node) => describeFile(this.#runtime, node)));
    return [...new Set(files.flatMap(({ timeSteps }) => timeSteps))].sort((a, b) => a - b);
  }
}
