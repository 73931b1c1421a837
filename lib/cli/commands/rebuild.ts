import type { Command } from 'commander';
import { type BuildFlags, conventionsIn, timeoutOption, withBuildFlags } from '../flags.js';
import { report } from '../output/report.js';

const EXAMPLES = `
The original files are not needed. --date-order applies to every loaded file whose dates are ambiguous.
On a stack, the other flags stay in force until a changed config is deployed.

Example:
  basketlake rebuild --policy as-invoiced`;

export function addRebuild(program: Command): void {
  withBuildFlags(program.command('rebuild'))
    .description('build silver, gold and the rules again from bronze')
    .addOption(timeoutOption())
    .addHelpText('after', EXAMPLES)
    .action(async (_flags: unknown, command: Command) => {
      const flags = command.optsWithGlobals<BuildFlags>();
      const { refreshWith } = await import('../write.js');
      report(await refreshWith(flags, () => ({ rebuild: true, resettle: conventionsIn(flags) })), flags);
    });
}
