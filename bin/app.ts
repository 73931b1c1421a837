import { App, Stack } from 'aws-cdk-lib';
import { Role } from 'aws-cdk-lib/aws-iam';
import { type QuickSightProps, RetailLakehouse } from '../lib/cdk/retail-lakehouse.js';
import { UsageError, UserError } from '../lib/common/errors.js';
import { readConfigFile } from '../lib/config/file.js';

const app = new App();
const context = (key: string): string | undefined => app.node.tryGetContext(key)?.toString();
const stackName = context('stackName') ?? 'Basketlake';

/** Any `quickSight...` context key turns QuickSight on, so that forgetting the owner gives an error and is not ignored. */
function quickSight(stack: Stack): QuickSightProps | undefined {
  const principals = context('quickSightPrincipals');
  const readers = context('quickSightReaders');
  const roleArn = context('quickSightRole');
  const currency = context('quickSightCurrency');
  if ([principals, readers, roleArn, currency].every((value) => value === undefined)) return undefined;
  if (roleArn !== undefined && !/^arn:aws[a-z-]*:iam::\d{12}:role\/\S+$/.test(roleArn)) {
    throw new UsageError(
      'invalid_prop',
      `quickSightRole is "${roleArn}". Use an ARN, such as arn:aws:iam::111122223333:role/bi.`,
    );
  }
  const list = (text = ''): string[] => text.split(',').flatMap((item) => item.trim() || []);
  return {
    principalArns: list(principals),
    readerArns: list(readers),
    role: roleArn === undefined ? undefined : Role.fromRoleArn(stack, 'QuickSightRole', roleArn),
    currency,
  };
}

try {
  const stack = new Stack(app, stackName, { description: 'Basketlake: a serverless retail lakehouse' });
  new RetailLakehouse(stack, 'Lake', {
    config: readConfigFile(context('config')),
    databaseName: context('databaseName') ?? stackName.toLowerCase().replaceAll('-', '_'),
    alertEmail: context('alertEmail'),
    streaming: context('streaming') === 'true',
    createKey: context('createKey') === 'true',
    quickSight: quickSight(stack),
  });
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(error.message);
  process.exit(2);
}
