import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { inject } from 'vitest';
import { cli } from '../../support/cli.js';
import { pointClientsAt } from '../servers/environment.js';
import { athenaRows } from './athena.js';
import { SHARED_CONFIG } from './deploy.js';
import { Deployment } from './deployment.js';
import { freshTag, newOrders } from './orders.js';

export const emulator = inject('emulator');

/** For `describe.skipIf`. The global setup has said what is missing. */
export const noEmulator = !emulator;

/** A stack deployed in MiniStack, as its users and its operator reach it. */
export class TestStack extends Deployment {
  /** By default, the stack that the suites share. */
  static async open(name = emulator.stack, config = SHARED_CONFIG) {
    pointClientsAt(emulator.url);
    const { Stacks } = await new CloudFormationClient().send(new DescribeStacksCommand({ StackName: name }));
    const output = (key) => Stacks[0].Outputs.find(({ OutputKey }) => OutputKey.includes(key)).OutputValue;
    return Object.assign(new TestStack(config, output), { name }).listening();
  }

  /** Asks Athena, as an analyst. */
  query(sql) {
    return athenaRows(sql, { Database: this.output('DatabaseName'), WorkGroup: this.output('AnalystWorkGroupName') });
  }

  /** The rows as arrays. */
  async values(sql) {
    return (await this.query(sql)).map(Object.values);
  }

  /** For a test that needs a lake with some sales, whichever they are. */
  async loadUnlessLoaded() {
    const refreshes = await this.refresh.executions('SUCCEEDED');
    const [[sales]] = refreshes.length > 0 ? await this.values('SELECT count(*) FROM silver_sales') : [[0]];
    if (sales === 0) await this.load({ [`${freshTag()}.csv`]: newOrders() });
  }

  cli(args, options) {
    return cli([...args, '--stack', this.name], options);
  }
}
