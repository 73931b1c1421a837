/** The item at an index that must exist. */
export function itemAt<T>(items: readonly T[], index: number): T {
  const item = items[index];
  if (item === undefined) throw new RangeError(`No item ${index} in a list of ${items.length}.`);
  return item;
}

/** Cuts a list into consecutive lists of at most `size` items. */
export function inChunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Splits a list into chunks that each end with the item that brings their size to `size` or more. */
export function inChunksOfSize<Item>(items: readonly Item[], sizeOf: (item: Item) => number, size: number): Item[][] {
  const chunks: Item[][] = [];
  let room = 0;
  for (const item of items) {
    if (room <= 0) {
      chunks.push([]);
      room = size;
    }
    chunks.at(-1)?.push(item);
    room -= sizeOf(item);
  }
  return chunks;
}
