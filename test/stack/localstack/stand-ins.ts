import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const refuse = (__type) => ({ __type, message: __type });

/** The few calls of Glue and Athena that the handlers make. Athena runs no SQL: it only records a view in `tables`. */
export async function startGlueAndAthena() {
  const tables = new Map();
  const save = (table, version) => {
    tables.set(table.Name, { ...table, VersionId: String(version) });
    return {};
  };
  const operations = {
    GetTable: ({ Name }) => (tables.has(Name) ? { Table: tables.get(Name) } : refuse('EntityNotFoundException')),
    CreateTable: ({ TableInput }) =>
      tables.has(TableInput.Name) ? refuse('AlreadyExistsException') : save(TableInput, 0),
    UpdateTable: ({ TableInput, VersionId }) =>
      tables.get(TableInput.Name).VersionId === VersionId
        ? save(TableInput, Number(VersionId) + 1)
        : refuse('ConcurrentModificationException'),
    StartQueryExecution: ({ QueryString }) => {
      const [, Name] = /^CREATE OR REPLACE VIEW (\w+)/.exec(QueryString);
      save({ Name, TableType: 'VIRTUAL_VIEW' }, 0);
      return { QueryExecutionId: Name };
    },
    GetQueryExecution: () => ({ QueryExecution: { Status: { State: 'SUCCEEDED' } } }),
  };
  const server = createServer(async (request, response) => {
    const operation = operations[request.headers['x-amz-target'].split('.')[1]];
    const answer = operation ? operation(await json(request)) : refuse('UnknownOperationException');
    response.writeHead(answer.__type ? 400 : 200, { 'content-type': 'application/x-amz-json-1.1' });
    response.end(JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, tables, stop: () => server.close() };
}
