import { describe, expect, it } from 'vitest';
import { STAGES } from '../../../lib/infra/stages.js';
import { tableFolder } from '../../../lib/lake/table.js';
import { VIEWS } from '../../../lib/tables/catalog.js';
import { TABLES } from '../../../lib/tables/index.js';
import { rightsOf, stageRights } from '../support/iam.js';
import { full, plain } from '../support/synth.js';

const ATHENA_CALLS = ['StartQueryExecution', 'GetQueryExecution', 'GetQueryResults', 'StopQueryExecution'];

function expectToRunAthena(rights, users) {
  const arn = (id) => `arn:aws:athena:REGION:ACCOUNT:workgroup/${id}`;
  for (const { id, Name } of plain.all('Athena::WorkGroup')) {
    const isOwn = Name.endsWith(users);
    const results = `query-results/${Name.split('-').at(-1)}/a.csv`;
    for (const call of ATHENA_CALLS) expect(rights.can(`athena:${call}`, arn(id)), `${call} ${Name}`).toBe(isOwn);
    for (const action of ['GetObject', 'PutObject']) expect(rights.onObject(action, results), results).toBe(isOwn);
  }
  expect(rights.onBucket('GetBucketLocation')).toBe(true);
  expect(rights.can('glue:GetDatabase', 'arn:aws:glue:REGION:ACCOUNT:database/default')).toBe(true);
}

describe('analysts', () => {
  const analyst = rightsOf(plain, /^LakeAnalystsPolicy/);

  it('can run Athena in their own workgroup only', () => expectToRunAthena(analyst, 'analysts'));

  it('can read every view, and every table but bronze, and change none', () => {
    for (const table of TABLES) {
      const isOpen = !table.name.startsWith('bronze');
      const file = `${tableFolder(table)}data/a.parquet`;
      expect([analyst.onTable('GetTable', table.name), analyst.onObject('GetObject', file)]).toEqual([isOpen, isOpen]);
      expect([analyst.onTable('UpdateTable', table.name), analyst.onObject('PutObject', file)]).toEqual([false, false]);
    }
    for (const { name } of VIEWS) expect(analyst.onTable('GetTable', name)).toBe(true);
    expect(analyst.actions.filter((action) => /Delete|Create|Update/.test(action))).toEqual([]);
  });

  it("can use Glue's Iceberg REST endpoint", () => {
    expect(analyst.can('glue:GetCatalog', 'arn:aws:glue:REGION:ACCOUNT:catalog')).toBe(true);
  });

  it.each(['', 'landing/', 'bronze/', 'ledger/', 'scratch/'])('can neither list nor read "%s"', (folder) => {
    expect(analyst.onBucket('ListBucket', folder)).toBe(false);
    for (const action of ['GetObject', 'GetObjectVersion']) expect(analyst.onObject(action, `${folder}a`)).toBe(false);
  });
});

describe('the stages', () => {
  const rolesIn = (stack) => [
    ...Object.keys(STAGES).map((name) => [name, stageRights(stack, name)]),
    ['miner', rightsOf(stack, /^LakeMinerRole/)],
  ];
  const roles = rolesIn(plain);
  const whoCan = (test) => roles.flatMap(([name, rights]) => (test(rights) ? name : [])).join(' ');

  it('each have a role of their own, with no managed policy and no wildcard action', () => {
    const functions = plain.all('Lambda::Function');
    expect(new Set(functions.map(({ Role }) => Role)).size).toBe(functions.length);
    expect(plain.all('IAM::Role').flatMap(({ ManagedPolicyArns }) => ManagedPolicyArns ?? [])).toEqual([]);
    expect(whoCan(({ actions, can }) => actions.some((action) => action.includes('*') || can(action, 'any')))).toBe('');
  });

  it.each([
    ['GetObjectVersion', 'landing/a.csv', 'inspect survey convert report-upload'],
    ['PutObject', 'landing/a.csv', ''],
    ['DeleteObject', 'landing/a.csv', ''],
    ['GetObject', 'bronze/bronze_sales/data/a', 'convert prepare plan silver tidy'],
    ['PutObject', 'bronze/bronze_sales/data/a', 'convert prepare tidy'],
    ['DeleteObject', 'bronze/bronze_sales/data/a', 'commit-bronze prepare tidy'],
    ['PutObject', 'silver/silver_sales/data/2011-01/a', 'plan silver tidy'],
    ['GetObject', 'silver/silver_sales/data/2011-01/a', 'plan silver gold gold-in-athena tidy dashboard miner'],
    ['GetObject', 'gold/gold_monthly_sales/data/a', 'prepare gold gold-in-athena finish dashboard miner'],
    ['PutObject', 'gold/gold_rules/data/a', 'prepare silver gold gold-in-athena miner'],
    ['PutObject', 'gold/monthly_sums/data/order_sums/a', 'prepare silver gold gold-in-athena tidy miner'],
    ['PutObject', 'ops/ops_runs/data/a', 'tidy finish'],
    ['PutObject', 'dashboard/dashboard.html', 'dashboard'],
    ['DeleteObject', 'ledger/ledger.json', ''],
    ['DeleteObject', 'ledger/pages/a.json.gz', 'tidy'],
    ['DeleteObject', 'silver/silver_sales/metadata/1.metadata.json', 'prepare commit-silver views tidy'],
    ['DeleteObject', 'silver/silver_sales/metadata/a.avro', 'tidy'],
    ['DeleteObjectVersion', 'bronze/bronze_sales/data/a', 'tidy'],
    ['DeleteObjectVersion', 'landing/a.csv', ''],
    ['DeleteObjectVersion', 'ledger/ledger.json', ''],
  ])('allow %s of %s to "%s" only', (action, key, expected) => {
    expect(whoCan(({ onObject }) => onObject(action, key))).toBe(expected);
  });

  it('let only the two that need it read the pseudonym key', () => {
    const { id } = full.one('SecretsManager::Secret');
    const readers = rolesIn(full).filter(([, { can }]) => can('secretsmanager:GetSecretValue', id));
    expect(readers.map(([name]) => name)).toEqual(['inspect', 'convert']);
  });

  it.each([
    ['bronze_sales', 'prepare views tidy'],
    ['silver_sales', 'prepare commit-silver views tidy'],
    ['gold_rules', 'prepare commit-silver gold gold-in-athena views tidy miner'],
    ['ops_runs', 'prepare views tidy finish'],
    ['v_strong_rules', 'views'],
    ['a_table_of_the_user', ''],
  ])('let only its writers change %s', (table, expected) => {
    expect(whoCan(({ onTable }) => onTable('UpdateTable', table))).toBe(expected);
    expect(whoCan(({ onTable }) => onTable('DeleteTable', table))).toBe('');
  });

  it('are told that a missing key is missing, not forbidden', () => {
    expect(whoCan(({ onBucket }) => !onBucket('ListBucket'))).toBe('');
  });

  it.each(['views', 'gold-in-athena'])("let %s run Athena in the pipeline's own workgroup", (stage) =>
    expectToRunAthena(stageRights(plain, stage), 'pipeline'),
  );

  it('let scratch tables be made and forgotten by the one that fills them', () => {
    for (const action of ['CreateTable', 'UpdateTable', 'DeleteTable'])
      expect(whoCan(({ onTable }) => onTable(action, 'basketlake_scratch_order_sums_1'))).toBe('gold-in-athena');
  });

  it("can read the lake's objects under an earlier key, also when the stack has none, and decrypt nothing else", () => {
    const bucket = plain.one('S3::Bucket').id;
    for (const [name, { statements }] of [...roles, ['analysts', rightsOf(plain, /^LakeAnalystsPolicy/)]]) {
      expect(
        statements.filter(({ Action }) => String(Action).includes('kms:')),
        name,
      ).toEqual([
        {
          Effect: 'Allow',
          Action: 'kms:Decrypt',
          Resource: 'arn:aws:kms:REGION:ACCOUNT:key/*',
          Condition: {
            StringEquals: { 'kms:ViaService': 's3.REGION.amazonaws.com' },
            StringLike: { 'kms:EncryptionContext:aws:s3:arn': [bucket, `${bucket}/*`] },
          },
        },
      ]);
    }
  });

  it('can use the encryption key, as can the analysts, an exporter and the workflows that read lists from S3', () => {
    const key = full.one('KMS::Key').id;
    const others = [/^LakeAnalystsPolicy/, /^OwnExporter/, /^LakeIngestWorkflowRole/, /^LakeRefreshWorkflowRole/];
    for (const [name, { can, actions }] of [...rolesIn(full), ...others.map((id) => [id, rightsOf(full, id)])]) {
      expect(can('kms:Decrypt', key), name).toBe(true);
      if (actions.includes('s3:PutObject')) expect(can('kms:GenerateDataKey', key), name).toBe(true);
    }
  });
});

describe("the workflows' roles", () => {
  it.each(['Ingest', 'Refresh'])('let %s read its lists of branches and follow them, and read no data', (name) => {
    const { can, onObject } = rightsOf(plain, new RegExp(`^Lake${name}WorkflowRole`));
    const { id } = plain.one('StepFunctions::StateMachine', new RegExp(name));
    expect(onObject('GetObject', 'scratch/ingest/1/survey-items.json')).toBe(true);
    expect(onObject('GetObject', 'scratch/ingest/1/unpacked/text') || onObject('GetObject', 'landing/a')).toBe(false);
    expect(can('states:StartExecution', id)).toBe(true);
    expect(can('states:DescribeExecution', `arn:aws:states:REGION:ACCOUNT:execution:${id}/label:1`)).toBe(true);
  });

  it('can all publish to an encrypted topic', () => {
    const key = full.one('KMS::Key');
    expect(full.one('SNS::Topic', /^LakeAlerts/).KmsMasterKeyId).toBe(key.id);
    for (const id of [/^LakeIngestWorkflowRole/, /^LakeRefreshWorkflowRole/]) {
      expect(rightsOf(full, id).can('kms:GenerateDataKey', key.id), id).toBe(true);
    }
    expect(key.KeyPolicy.Statement.flatMap(({ Principal }) => Principal.Service ?? [])).toEqual(
      expect.arrayContaining(['cloudwatch.amazonaws.com', 'events.amazonaws.com']),
    );
  });

  it("leave the topic unencrypted where the key's policy is out of reach, so that no alert is lost", () => {
    expect(full.one('SNS::Topic', /^Other/).KmsMasterKeyId).toBeUndefined();
  });
});
