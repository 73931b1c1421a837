import {
  AthenaClient,
  GetQueryExecutionCommand,
  paginateGetQueryResults,
  StartQueryExecutionCommand,
} from '@aws-sdk/client-athena';
import { until } from './until.js';

function typed(text, type) {
  if (text === undefined) return null;
  if (/^(tinyint|smallint|integer|bigint|double|real|float)$/.test(type)) return Number(text);
  if (type === 'boolean') return text === 'true';
  if (type === 'timestamp') return text.replace(/(\.\d*?)0*$/, '$1').replace(/\.$/, '');
  return text;
}

/**
 * A query's rows as objects, through the plain Athena API, since the product's own client is under test.
 * Values have the same form as the local reader's, except that an array stays as Athena's text: `[a, b]`.
 */
export async function athenaRows(sql, { Database, WorkGroup }) {
  const client = new AthenaClient();
  const { QueryExecutionId } = await client.send(
    new StartQueryExecutionCommand({ QueryString: sql, QueryExecutionContext: { Database }, WorkGroup }),
  );
  await until(`Athena to run ${sql}`, async () => {
    const { Status } = (await client.send(new GetQueryExecutionCommand({ QueryExecutionId }))).QueryExecution;
    if (Status.State === 'FAILED') throw new Error(`${sql}: ${Status.StateChangeReason}`);
    return Status.State === 'SUCCEEDED';
  });
  const rows = [];
  for await (const { ResultSet } of paginateGetQueryResults({ client }, { QueryExecutionId })) {
    const columns = ResultSet.ResultSetMetadata.ColumnInfo;
    for (const { Data } of ResultSet.Rows) {
      rows.push(Object.fromEntries(columns.map(({ Name, Type }, at) => [Name, typed(Data[at].VarCharValue, Type)])));
    }
  }
  // The first row holds the columns' names.
  return rows.slice(1);
}
