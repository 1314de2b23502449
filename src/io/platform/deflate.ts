import { type ZlibOptions, zlibSync } from 'fflate';

export function deflate(bytes: Uint8Array, level: number): Uint8Array {
  return zlibSync(bytes, { level: level as ZlibOptions['level'] });
}
