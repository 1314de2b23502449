/** The two binary interfaces of MPI. Their functions are alike, and their handles are not. */
import type { NumericType } from '../../../src/data/array-types.ts';

/** An address in Open MPI, and an integer in MPICH. */
export type Handle = bigint | number;

/** How numbers are combined over ranks. */
export type Operation = 'sum' | 'product' | 'min' | 'max';

type Datatype = Exclude<NumericType, 'bit'> | 'byte';
export type Constant = 'world' | 'errorsReturn' | Operation | Datatype;

/** Each predefined handle: the symbol that Open MPI exports, and MPICH's number. */
const CONSTANTS: Readonly<Record<Constant, readonly [symbol: string, value: number]>> = {
  world: ['comm_world', 0x44000000],
  errorsReturn: ['errors_return', 0x54000001],
  max: ['op_max', 0x58000001],
  min: ['op_min', 0x58000002],
  sum: ['op_sum', 0x58000003],
  product: ['op_prod', 0x58000004],
  byte: ['byte', 0x4c00010d],
  int8: ['int8_t', 0x4c000137],
  int16: ['int16_t', 0x4c000238],
  int32: ['int32_t', 0x4c000439],
  int64: ['int64_t', 0x4c00083a],
  uint8: ['uint8_t', 0x4c00013b],
  uint16: ['uint16_t', 0x4c00023c],
  uint32: ['uint32_t', 0x4c00043d],
  uint64: ['uint64_t', 0x4c00083e],
  float32: ['float', 0x4c00040a],
  float64: ['double', 0x4c00080b],
};

export interface Abi {
  readonly handleType: 'uintptr_t' | 'int';
  readonly anySource: number;
  /** Where `MPI_SOURCE` lies in a status, counted in ints. `MPI_TAG` follows it. */
  readonly sourceInStatus: number;
  constant(name: Constant): Handle;
  /** Room for a handle that a function gives back. */
  slot(): BigUint64Array | Int32Array;
}

export const ANY_TAG = -1;
export const UNDEFINED_COLOR = -32766;
/** More than either interface needs. */
export const STATUS_INTS = 8;

export function openMpiAbi(addressOf: (symbol: string) => bigint): Abi {
  return {
    handleType: 'uintptr_t',
    anySource: -1,
    sourceInStatus: 0,
    constant: (name) => addressOf(`ompi_mpi_${CONSTANTS[name][0]}`),
    slot: () => new BigUint64Array(1),
  };
}

/** Intel MPI, MVAPICH and Cray MPICH declare the same interface. */
export const MPICH_ABI: Abi = {
  handleType: 'int',
  anySource: -2,
  sourceInStatus: 2,
  constant: (name) => CONSTANTS[name][1],
  slot: () => new Int32Array(1),
};
