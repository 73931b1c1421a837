import { SCRATCH } from '../../lib/lake/documents.js';
import { unpackUpload } from '../../lib/stages/bronze/unpack.js';
import { TestLake, uploadOf } from './lake.js';

const isHeader = (cells) => cells.some((cell) => /^\W*order\W*$/i.test(cell));

/** Lends `work` a function that unpacks bytes, and gives each part its text as `csv`. A header has a cell `order`. */
export function withUnpacker(work, wrap = (lake) => lake) {
  const home = new TestLake();
  return home.open((lake) =>
    work(async (content) => {
      const upload = uploadOf(home.file('orders.dat', content));
      const { parts, refused } = await unpackUpload(wrap(lake), upload, `${SCRATCH}unpacked/`, isHeader);
      const read = async ({ text }) => (await lake[text.from].read(text, 0, text.bytes)).toString();
      return { refused, parts: await Promise.all(parts.map(async (part) => ({ ...part, csv: await read(part) }))) };
    }),
  );
}

export async function unpacked(content, wrap) {
  const bytes = await content;
  return withUnpacker((unpack) => unpack(bytes), wrap);
}

export const partOf = async (content) => (await unpacked(content)).parts[0];

/** The reason for which an upload is refused whole. */
export const refusalOf = (content) =>
  unpacked(content).then(
    () => 'not refused',
    (error) => (error.name === 'RefusedFile' ? error.reason : Promise.reject(error)),
  );
