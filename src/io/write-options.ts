/** How to write a file. */
export interface WriteOptions {
  /**
   * How numbers are stored. `'base64'` keeps a VTK XML file valid XML, and means `'binary'` in the
   * other formats. OBJ and CSV are always text. Default: `'binary'`.
   */
  encoding?: 'binary' | 'base64' | 'ascii';
  /** For binary and base64 data in the VTK XML formats. Default: `'zlib'`. */
  compression?: 'zlib' | 'none';
}
