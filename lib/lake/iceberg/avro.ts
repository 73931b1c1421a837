import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import avro from 'avsc';

/**
 * Reads Avro longs as bigints. Snapshot ids can use all 64 bits, and the library's default long type throws on those.
 */
const exactLong = avro.types.LongType.__with({
  fromBuffer: (bytes: Buffer): bigint => bytes.readBigInt64LE(),
  toBuffer: (value: bigint | number): Buffer => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64LE(BigInt(value));
    return bytes;
  },
  fromJSON: BigInt,
  toJSON: Number,
  isValid: (value: unknown): boolean => typeof value === 'bigint' || Number.isSafeInteger(value),
  compare: (a: bigint, b: bigint): number => Number(a > b) - Number(a < b),
});

const compiled = new Map<string, avro.Type>();

function typeFor(schema: object): avro.Type {
  const text = JSON.stringify(schema);
  const type = compiled.get(text) ?? avro.Type.forSchema(schema as avro.Schema, { registry: { long: exactLong } });
  compiled.set(text, type);
  return type;
}

const headerType = (): avro.Type =>
  typeFor({
    type: 'record',
    name: 'header',
    fields: [
      { name: 'magic', type: { type: 'fixed', name: 'magic', size: 4 } },
      { name: 'meta', type: { type: 'map', values: 'string' } },
      { name: 'sync', type: { type: 'fixed', name: 'sync', size: 16 } },
    ],
  });

/**
 * Encodes an Avro container file. We write the header ourselves, because the library drops the `field-id` attributes
 * that Iceberg needs when it is given a compiled type.
 */
export async function encodeAvro(schema: object, meta: Record<string, string>, records: object[]): Promise<Buffer> {
  const sync = Buffer.from(crypto.getRandomValues(new Uint8Array(16)));
  const header = headerType().toBuffer({
    magic: Buffer.from('Obj\x01'),
    meta: { ...meta, 'avro.schema': JSON.stringify(schema), 'avro.codec': 'deflate' },
    sync,
  });
  if (records.length === 0) return header;
  const encoder = new avro.streams.BlockEncoder(typeFor(schema), {
    codec: 'deflate',
    syncMarker: sync,
    writeHeader: false,
  });
  return Buffer.concat([header, await buffer(Readable.from(records).pipe(encoder))]);
}

export function decodeAvro<Item>(bytes: Buffer): Promise<Item[]> {
  const decoder = new avro.streams.BlockDecoder({ parseHook: (schema) => typeFor(schema as object) });
  return decoder.end(bytes).toArray();
}
