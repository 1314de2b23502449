/** Loading a kernel's module is what lets a worker take its shards. */
import './cull-kernel.ts';
import './transform-kernel.ts';
