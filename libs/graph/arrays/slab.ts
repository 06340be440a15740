// Zeroed typed arrays. Small ones are cut from a shared slab, since a grid may have 200,000 islands
// and a buffer of its own costs each array more than the solve does.
const SLAB_BYTES = 32 * 1024;

let slab = new ArrayBuffer(SLAB_BYTES);
let used = 0;

function reserve(bytes: number): number {
  if (used + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const offset = used;
  used += (bytes + 7) & ~7;
  return offset;
}

/** Up to 64 bytes live on the heap, which is cheaper still. */
const suitsSlab = (bytes: number) => bytes > 64 && bytes <= SLAB_BYTES / 4;

export function doubles(length: number): Float64Array {
  if (!suitsSlab(8 * length)) return new Float64Array(length);
  const offset = reserve(8 * length);
  return new Float64Array(slab, offset, length);
}

export function integers(length: number): Int32Array {
  if (!suitsSlab(4 * length)) return new Int32Array(length);
  const offset = reserve(4 * length);
  return new Int32Array(slab, offset, length);
}
