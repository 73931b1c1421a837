import { createReadStream } from 'node:fs';
import { Upload } from '@aws-sdk/lib-storage';
import { UserError } from '../../common/errors.js';
import type { S3Store } from '../../lake/aws/s3-store.js';
import type { FoundFile } from '../../local/find-files.js';
import { LANDING } from '../landing.js';
import type { Caller } from './caller.js';

const MIB = 2 ** 20;
const LEAST_PART_BYTES = 8 * MIB;
const MAX_PARTS = 10_000;

export interface SentFile {
  readonly name: string;
  readonly key: string;
  readonly version: string;
  readonly bytes: number;
}

/** Uploads files one at a time in order of name, as a laptop loads them. Where files overlap, the later upload wins. */
export async function sendFiles(store: S3Store, files: readonly FoundFile[], caller: Caller): Promise<SentFile[]> {
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  const sent: SentFile[] = [];
  let done = 0;
  for (const file of files.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name))) {
    const show = (bytes: number): void =>
      caller.onProgress?.('upload', Math.ceil((done + bytes) / MIB), Math.ceil(total / MIB));
    show(0);
    sent.push(await sendFile(store, file, caller, show));
    done += file.bytes;
  }
  return sent;
}

async function sendFile(
  { client, bucket }: S3Store,
  { key: path, name, bytes }: FoundFile,
  { interruptibly }: Caller,
  onProgress: (bytes: number) => void,
): Promise<SentFile> {
  const key = LANDING + name;
  const upload = new Upload({
    client,
    params: { Bucket: bucket, Key: key, Body: createReadStream(path, { highWaterMark: MIB }) },
    partSize: Math.max(LEAST_PART_BYTES, Math.ceil(bytes / MAX_PARTS)),
  }).on('httpUploadProgress', ({ loaded = 0 }) => onProgress(loaded));
  const { VersionId: version } = await interruptibly((signal) => {
    // The parts of an unfinished upload are billed until it is aborted.
    signal.addEventListener('abort', () => upload.abort());
    return upload.done();
  });
  if (!version)
    throw new UserError(
      'unversioned_bucket',
      `The bucket ${bucket} keeps no versions, which loading needs. Turn them on again.`,
    );
  return { name, key, version, bytes };
}
