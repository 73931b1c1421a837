import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it, vi } from 'vitest';
import { explainAwsError } from '../../lib/aws/client/aws-errors.js';
import { deploymentFrom } from '../../lib/aws/client/outputs.js';
import { fakeAws, OUTPUTS } from '../query/fake-aws.js';
import { builtCli, cli, cliPath } from '../support/cli.js';

const QUERY = ['query', 'select 1', '--stack', 'Shop'];

/** Runs the command line in this process, with the environment that leads it to a fake AWS. */
function cliWith(env, args) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return cli(args);
}

describe('--stack', () => {
  it('sends a query to the analysts’ workgroup, and prints the result alone', async () => {
    const { env, starts } = await fakeAws(() => ({ columns: ['a decimal', 'b varchar'], rows: [['-1.5000', '']] }));
    expect(await builtCli([...QUERY, '--format', 'csv'], { env })).toEqual({
      code: 0,
      stdout: 'a,b\n-1.5000,""\n',
      stderr: '',
    });
    expect(starts).toMatchObject([{ WorkGroup: 'analysts', QueryExecutionContext: { Database: 'shop' } }]);
  });

  it('sends no statement that writes', async () => {
    const { env, starts } = await fakeAws(() => ({}));
    const { code, stderr } = await cliWith(env, ['query', 'drop table gold_rules', '--stack', 'Shop']);
    expect([code, stderr, starts]).toEqual([1, expect.stringContaining('only reads'), []]);
  });

  it.each([
    ['status --stack Shop --lake here', 'cannot be used with'],
    ['status --stack=', 'name of a CloudFormation stack'],
    ['run a.csv --stack Shop', 'upload FILE --stack Shop'],
    ['upload a.csv', 'needs --stack'],
    ['rebuild --stack Shop --config other.json', 'Drop --config'],
    ['upload a.csv --stack Shop --timeout 0', 'above 0'],
  ])('takes "%s" as a wrong call', async (line, message) => {
    const { env } = await fakeAws(() => ({}));
    expect(await cliWith(env, line.split(' '))).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  it.each([
    ['ValidationError', 'Stack with id Shop does not exist', /no stack Shop in us-east-1.*cdk deploy/],
    ['ExpiredToken', 'The security token included in the request is expired', /have expired.*aws sso login/],
    ['InvalidClientTokenId', 'The security token included in the request is invalid.', /does not accept/],
    ['AccessDenied', 'User: ann is not authorized to perform: it', /analyst policy.*\nUser: ann/],
  ])('gives the cause and the fix of %s', async (code, text, message) => {
    const { env } = await fakeAws(() => ({}), { stackError: [code, text] });
    expect(await cliWith(env, QUERY)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });

  it('says how to set a region', async () => {
    const { env } = await fakeAws(() => ({}));
    const { stderr } = await cli(QUERY, { env: { ...env, AWS_REGION: undefined } });
    expect(stderr).toContain('Set AWS_REGION');
  });

  it('says how to get credentials', () => {
    const error = Object.assign(new Error('Could not load credentials from any providers'), {
      name: 'CredentialsProviderError',
    });
    expect(String(explainAwsError(error))).toMatch(/No AWS credentials.*aws configure/);
  });

  // Windows has no way to send a process a signal that it can catch.
  it.runIf(process.platform !== 'win32')('stops the query on Ctrl-C', async () => {
    const { env, stopped, isPolled } = await fakeAws(() => ({ statuses: [{ State: 'RUNNING' }] }));
    const child = spawn(process.execPath, [cliPath, ...QUERY], { env: { ...process.env, ...env }, stdio: 'ignore' });
    const exit = once(child, 'exit');
    await vi.waitUntil(isPolled, 60_000).finally(() => child.kill('SIGINT'));
    expect([(await exit)[0], stopped]).toEqual([130, ['0']]);
  });
});

describe('a stack’s outputs', () => {
  const outputsOf = (path: string) =>
    Object.entries(OUTPUTS).map(([key, value]) => ({
      OutputKey: key.replace('Lake', path),
      OutputValue: path + value,
    }));
  const two = [...outputsOf('Eu'), ...outputsOf('EuWest')];

  it('are told from the stack’s other outputs', () => {
    const outputs = [{ OutputKey: 'SiteBucketName', OutputValue: 'site' }, ...outputsOf('Eu')];
    expect(deploymentFrom('Shop', outputs).bucket).toBe('Eubucket');
  });

  it('give the lakehouse that is named', () => {
    expect(deploymentFrom('Shop/Eu', two).bucket).toBe('Eubucket');
    expect(deploymentFrom('Shop/eu-west', two).bucket).toBe('EuWestbucket');
  });

  it.each(['Shop', 'Shop/Us'])('list the choices where %s names none', (name) => {
    expect(() => deploymentFrom(name, two)).toThrow('Use --stack Shop/Eu or --stack Shop/EuWest.');
  });
});
