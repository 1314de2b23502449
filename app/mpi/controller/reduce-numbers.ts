import {
  allocateLocal,
  isTypedArray,
  type NumericType,
  numericTypeOf,
  STORAGE,
  storageOf,
  type TypedArray,
} from '../../../src/data/array-types.ts';
import { quote } from '../../../src/errors.ts';
import type { Constant, Handle, Operation } from './abi.ts';
import type { Traffic } from './traffic.ts';

const OPERATIONS: readonly Operation[] = ['sum', 'product', 'min', 'max'];
const TYPES = Object.keys(STORAGE) as NumericType[];

/** MPI's own reduction, element by element. Without a root, every rank gets the result. */
export function reduceNumbers(
  traffic: Traffic,
  channel: Handle,
  given: unknown,
  operation: Operation,
  root?: number,
): TypedArray | number {
  const values = typeof given === 'number' ? Float64Array.of(given) : given;
  if (!OPERATIONS.includes(operation)) {
    const choices = OPERATIONS.join(', ');
    throw traffic.mpi.error(`Reduce by a function or ${choices}, not ${quote(String(operation))}`);
  }
  if (!isTypedArray(values)) {
    throw traffic.mpi.error(`Only a number or a typed array can be reduced by ${operation}`);
  }
  // MPI leaves the outcome open if the ranks disagree, and may hang.
  const shape = [
    values.length,
    TYPES.indexOf(numericTypeOf(values)),
    OPERATIONS.indexOf(operation),
  ];
  const signed = Float64Array.of(...shape, ...shape.map((item) => -item));
  const most = combine(traffic, channel, signed, 'max');
  if (shape.some((_, i) => most[i] !== -most[shape.length + i])) {
    throw traffic.mpi.error('The ranks must reduce arrays of one length and type, in the same way');
  }
  const result = combine(traffic, channel, values, operation, root);
  return typeof given === 'number' ? Number(result[0]) : result;
}

function combine<Values extends TypedArray>(
  traffic: Traffic,
  channel: Handle,
  values: Values,
  operation: Operation,
  root?: number,
): Values {
  const { abi } = traffic.mpi;
  const how = [abi.constant(numericTypeOf(values) as Constant), abi.constant(operation)];
  const result = allocateLocal(storageOf(values), values.length);
  const step = Math.floor(traffic.chunkBytes / values.BYTES_PER_ELEMENT);
  for (let start = 0; start < values.length; start += step) {
    const [from, to] = [values, result].map((array) => array.subarray(start, start + step));
    const request =
      root === undefined
        ? traffic.request('Iallreduce', from, to, from.length, ...how, channel)
        : traffic.request('Ireduce', from, to, from.length, ...how, root, channel);
    traffic.wait(traffic.start([request]));
  }
  traffic.count(values.byteLength);
  return result;
}
