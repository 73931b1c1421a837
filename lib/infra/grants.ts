import { Stack, Validations } from 'aws-cdk-lib';
import { PolicyStatement, type Role } from 'aws-cdk-lib/aws-iam';
import { PAGES_FOLDER } from '../ledger/pages.js';
import { PARTIALS_FOLDER } from '../stages/partials/folder.js';
import { type Folder, isLayer, type Layer } from './layout.js';
import type { Access } from './stages.js';
import type { Storage } from './storage.js';

/** One policy statement, or none if there are no resources, since IAM refuses an empty list. */
export function allow(actions: readonly string[], resources: readonly string[]): PolicyStatement[] {
  return resources.length === 0 ? [] : [new PolicyStatement({ actions: [...actions], resources: [...resources] })];
}

/**
 * S3 uses the encryption key with the caller's rights. Writers need `kms:Decrypt` too, for multipart uploads.
 *
 * Each object stays under the key that it was written with. So whichever key the stack has now, or none, the caller may
 * decrypt with any key of the account, but only through S3 and only this bucket's objects.
 */
export function allowKey({ key, bucket }: Storage, isWriter: boolean): PolicyStatement[] {
  const stack = Stack.of(bucket);
  const earlierKeys = new PolicyStatement({
    actions: ['kms:Decrypt'],
    resources: [stack.formatArn({ service: 'kms', resource: 'key', resourceName: '*' })],
    conditions: {
      StringEquals: { 'kms:ViaService': `s3.${stack.region}.amazonaws.com` },
      // With a bucket key the context is the bucket, and otherwise the object.
      StringLike: { 'kms:EncryptionContext:aws:s3:arn': [bucket.bucketArn, bucket.arnForObjects('*')] },
    },
  });
  return [
    earlierKeys,
    ...allow(['kms:Decrypt', ...(isWriter ? ['kms:GenerateDataKey'] : [])], key ? [key.keyArn] : []),
  ];
}

const WORKING_FILES = { ledger: `${PAGES_FOLDER}*`, scratch: 'scratch/refresh/*', dashboard: 'dashboard/*' };

export function grantAccess(role: Role, storage: Storage, access: Access): void {
  const { reads = [], writes = [], deletes = [], prunes = [], describes = [], commits = [] } = access;
  const { erases = [], findsUploads, writesPartials } = access;
  const { bucket } = storage;
  const objects = (patterns: readonly string[]): string[] => patterns.map((pattern) => bucket.arnForObjects(pattern));
  const tables = (layers: readonly Layer[]): string[] => (layers.length > 0 ? storage.glueArns(layers) : []);
  const everything = (folder: Folder): string => `${folder}/*`;
  const data = (folder: Folder): string => (isLayer(folder) ? `${folder}/*/data/*` : everything(folder));
  const metadata = (layer: Layer): string => `${layer}/*/metadata/*`;
  const described = [...new Set([...describes, ...commits])].filter((layer) => !reads.includes(layer));
  const written = [...writes.map(data), ...commits.map(metadata), ...(writesPartials ? [`${PARTIALS_FOLDER}*`] : [])];
  const deleted = [
    ...deletes.map(data),
    ...prunes.flatMap((folder) => (isLayer(folder) ? [data(folder), metadata(folder)] : WORKING_FILES[folder])),
    // A commit deletes the metadata file that leaves the table's log.
    ...commits.filter((layer) => !prunes.includes(layer)).map((layer) => `${metadata(layer)}.metadata.json`),
  ];

  const statements = [
    // Without the right to list, S3 answers 403 for a missing key, so a new lake would look like a denied request.
    ...allow(
      ['s3:ListBucket', ...(findsUploads || erases.length > 0 ? ['s3:ListBucketVersions'] : [])],
      [bucket.bucketArn],
    ),
    ...allow(['s3:GetObject'], objects([...reads.map(everything), ...described.map(metadata)])),
    ...allow(['s3:GetObjectVersion'], objects(reads.includes('landing') ? [everything('landing')] : [])),
    ...allow(['s3:PutObject', 's3:AbortMultipartUpload'], objects(written)),
    ...allow(['s3:DeleteObject'], objects(deleted)),
    ...allow(['s3:DeleteObjectVersion'], objects(erases.map(everything))),
    ...allow(['glue:GetTable'], tables([...reads.filter(isLayer), ...described])),
    ...allow(['glue:CreateTable', 'glue:UpdateTable'], tables(commits)),
    ...allowKey(storage, written.length > 0),
  ];
  for (const statement of statements) role.addToPolicy(statement);
  Validations.of(role).acknowledge({
    id: 'AwsSolutions-IAM5',
    reason: 'Objects, tables and executions are made at run time. Each wildcard stays within one prefix of this lake.',
  });
}
