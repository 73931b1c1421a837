import { HeadObjectCommand } from '@aws-sdk/client-s3';
import { isClutter } from '../formats/containers/clutter.js';
import { httpStatus, type S3Store } from '../lake/aws/s3-store.js';
import { type Upload, uploadId } from '../ledger/ledger.js';

export const LANDING = 'landing/';

export interface UploadEvent {
  readonly key: string;
  readonly versionId: string;
}

/** Whether to skip a key: the S3 console's folder markers, and the hidden files that are skipped on a laptop too. */
export function isIgnored(key: string): boolean {
  return !key.startsWith(LANDING) || key.endsWith('/') || isClutter(key.slice(LANDING.length));
}

/** Event sources differ in how they URL-encode a key. Only the right spelling has an object with the event's version id. */
function spellings(key: string): Set<string> {
  try {
    return new Set([key, decodeURIComponent(key.replaceAll('+', ' ')), decodeURIComponent(key)]);
  } catch {
    return new Set([key]);
  }
}

/** The upload that an event is about. Undefined where it is to be ignored, or its version has been deleted since. */
export async function findUpload({ client, bucket }: S3Store, event: UploadEvent): Promise<Upload | undefined> {
  const version = event.versionId;
  let denial: unknown;
  for (const key of spellings(event.key)) {
    try {
      const head = await client.send(new HeadObjectCommand({ Bucket: bucket, Key: key, VersionId: version }));
      if (isIgnored(key)) return undefined;
      if (!head.LastModified || head.ContentLength === undefined) throw new Error(`S3 gave no time or size for ${key}`);
      const name = key.slice(LANDING.length);
      return {
        id: uploadId(key, version),
        key,
        version,
        name,
        bytes: head.ContentLength,
        uploadedAt: head.LastModified.toISOString(),
      };
    } catch (error) {
      // S3 may answer a wrong spelling with 400 or 403, and a HEAD response has no body that would tell this from a real
      // denial. So such an error is thrown only if no other spelling is found.
      if (httpStatus(error) === 400 || httpStatus(error) === 403) denial = error;
      else if (httpStatus(error) !== 404) throw error;
    }
  }
  if (denial) throw denial;
  return undefined;
}
