import { buffer } from 'node:stream/consumers';
import { unpackUpload } from '../../../lib/stages/bronze/unpack.js';
import { TestLake, uploadOf } from '../../support/lake.js';

/** Small enough that a few hundred rows cross many block boundaries. */
const BLOCK_BYTES = 997;

const isHeader = (cells) => cells.some((cell) => /^\W*order\W*$/i.test(cell));

/** The ports that unpacking uses, in memory. Only Parquet needs more: a SQL engine. */
function memoryLake(content) {
  const objects = new Map([['upload', Buffer.from(content)]]);
  const store = {
    read: async ({ key }, start, end) => Buffer.from(objects.get(key).subarray(start, end)),
    async *stream({ key }) {
      const bytes = objects.get(key);
      const size = bytes.length > 2 ** 19 ? 2 ** 18 : BLOCK_BYTES;
      for (let at = 0; at < bytes.length; at += size) yield Buffer.from(bytes.subarray(at, at + size));
    },
    put: async (key, blocks) => objects.set(key, await buffer(blocks)),
  };
  return { store, landing: store };
}

/** Each part gets its text as `bytes` and `csv`. A sheet's header is the row with a cell `order`. */
async function unpackIn(lake, upload) {
  const { parts, refused } = await unpackUpload(lake, upload, 'scratch/unpacked/', isHeader);
  const withText = async (part) => {
    const bytes = await lake[part.text.from].read(part.text, 0, part.text.bytes);
    return { ...part, bytes, csv: bytes.toString() };
  };
  return { refused, parts: await Promise.all(parts.map(withText)) };
}

/** `wrap` may replace the lake's ports, to inject faults. */
export async function unpacked(content, wrap = (lake) => lake) {
  const bytes = Buffer.from(await content);
  if (bytes.includes('PAR1')) return withRealLake((unpack) => unpack(bytes));
  return unpackIn(wrap(memoryLake(bytes)), { key: 'upload', name: 'orders.dat', bytes: bytes.length });
}

/** Lends `work` a function that unpacks bytes in one lake on disk. */
export function withRealLake(work) {
  const home = new TestLake();
  return home.open((lake) => work((content) => unpackIn(lake, uploadOf(home.file('orders.dat', content)))));
}

export const partOf = async (content) => (await unpacked(content)).parts[0];

/** The code and the reason of an upload's refusal, as `code: reason`. */
export const refusalOf = (content) =>
  unpacked(content).then(
    () => 'not refused',
    (error) => (error.name === 'RefusedFile' ? `${error.code}: ${error.reason}` : Promise.reject(error)),
  );
