/** `cellwright/mpi`, for Node. Importing it loads no native code; `runMpi` does. */

export type { Operation } from './controller/abi.ts';
export type {
  CartesianCommunicator,
  CartesianOptions,
  Combine,
  Communicator,
  ReceiveOptions,
} from './controller/communicator.ts';
export type { Received } from './controller/message.ts';
export { type MpiOptions, runMpi } from './controller/run-mpi.ts';
export { compositeRanks } from './render/composite-ranks.ts';
