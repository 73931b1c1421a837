export type Allocate = (size: number) => Int32Array;

export const privateInts: Allocate = (size) => new Int32Array(size);

/** Allocates zeros that other threads can use without a copy. Pages that are never written take no memory. */
export const sharedInts: Allocate = (size) =>
  new Int32Array(new SharedArrayBuffer(size * Int32Array.BYTES_PER_ELEMENT));

/**
 * Returns `buffer` if it has room for `size` values. Otherwise returns a larger one, filled with zeros, which is shared
 * if `buffer` is.
 */
export function withCapacity(buffer: Int32Array, size: number): Int32Array {
  if (buffer.length >= size) return buffer;
  const allocate = buffer.buffer instanceof SharedArrayBuffer ? sharedInts : privateInts;
  return allocate(Math.max(size, buffer.length * 2));
}

/** Like `withCapacity`, but a larger buffer starts with the values of the old one. */
export function extended(buffer: Int32Array, size: number): Int32Array {
  const larger = withCapacity(buffer, size);
  if (larger !== buffer) larger.set(buffer);
  return larger;
}
