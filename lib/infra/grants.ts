import { Validations } from 'aws-cdk-lib';
import { PolicyStatement, type Role } from 'aws-cdk-lib/aws-iam';
import { type Folder, isLayer, type Layer } from './layout.js';
import type { Access } from './stages.js';
import type { Storage } from './storage.js';

/** One policy statement, or none if there are no resources, since IAM refuses an empty list. */
export function allow(actions: readonly string[], resources: readonly string[]): PolicyStatement[] {
  return resources.length === 0 ? [] : [new PolicyStatement({ actions: [...actions], resources: [...resources] })];
}

/** S3 uses the encryption key with the caller's rights. Writers need `kms:Decrypt` too, for multipart uploads. */
export function allowKey({ key }: Storage, isWriter: boolean): PolicyStatement[] {
  return allow(['kms:Decrypt', ...(isWriter ? ['kms:GenerateDataKey'] : [])], key ? [key.keyArn] : []);
}

export function grantAccess(role: Role, storage: Storage, access: Access): void {
  const { reads = [], writes = [], deletes = [], prunes = [], describes = [], commits = [], findsUploads } = access;
  const { bucket } = storage;
  const objects = (patterns: readonly string[]): string[] => patterns.map((pattern) => bucket.arnForObjects(pattern));
  const tables = (layers: readonly Layer[]): string[] => (layers.length > 0 ? storage.glueArns(layers) : []);
  const everything = (folder: Folder): string => `${folder}/*`;
  const data = (folder: Folder): string => (isLayer(folder) ? `${folder}/*/data/*` : everything(folder));
  const metadata = (layer: Layer): string => `${layer}/*/metadata/*`;
  const described = [...new Set([...describes, ...commits])].filter((layer) => !reads.includes(layer));
  const written = [...writes.map(data), ...commits.map(metadata)];

  const statements = [
    // Without the right to list, S3 answers 403 for a missing key, so a new lake would look like a denied request.
    ...allow(['s3:ListBucket', ...(findsUploads ? ['s3:ListBucketVersions'] : [])], [bucket.bucketArn]),
    ...allow(['s3:GetObject'], objects([...reads.map(everything), ...described.map(metadata)])),
    ...allow(['s3:GetObjectVersion'], objects(reads.includes('landing') ? [everything('landing')] : [])),
    ...allow(['s3:PutObject', 's3:AbortMultipartUpload'], objects(written)),
    ...allow(['s3:DeleteObject'], objects([...deletes.map(data), ...prunes.map(data), ...prunes.map(metadata)])),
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
