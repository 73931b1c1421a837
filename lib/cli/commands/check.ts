import type { Command } from 'commander';
import { UsageError } from '../../common/errors.js';
import { type BuildFlags, stackFlags, timeoutOption } from '../flags.js';

const DETAILS = `
It uploads 60 orders dated January 1971 in the test currency XTS, checks them in Athena, and retracts them.
Queries see those orders while it runs. Afterwards they remain only in the ops_ tables and in earlier snapshots.`;

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('try the stack that --stack names from end to end on a sample, and take the sample out again')
    .addOption(timeoutOption())
    .addHelpText('after', DETAILS)
    .action(async (_flags: unknown, command: Command) => {
      const flags = stackFlags(command.optsWithGlobals<BuildFlags>());
      if (!flags) throw new UsageError('invalid_usage', '"check" tries a deployment. Name it with --stack NAME.');
      await (await import('../stack/check.js')).checkStack(flags);
    });
}
