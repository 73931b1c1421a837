import type { Command } from 'commander';
import { UsageError } from '../../common/errors.js';
import { type BuildFlags, parsePositive, withBuildFlags } from '../flags.js';
import { clearProgress } from '../output/progress.js';
import { report, reportRefusals } from '../output/report.js';

const EXAMPLES = `
Files that the lake has seen change nothing, so a whole folder can be run every day.
With no config file, a lake keeps the settings of its last run.

Examples:
  basketlake run orders.csv.gz
  basketlake run exports/ --policy known-customers --min-support 0.02`;

export function addRun(program: Command): void {
  withBuildFlags(program.command('run'))
    .description('load order exports, and bring the tables and rules up to date')
    .argument('<file-or-folder...>', 'order exports; a folder is read with its subfolders')
    .option(
      '--chunk-mib <size>',
      'the size of the pieces into which a file is cut; it changes no result',
      parsePositive,
    )
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], _flags: unknown, command: Command) => {
      const flags = command.optsWithGlobals<BuildFlags>();
      if (flags.stack !== undefined)
        throw new UsageError(
          'invalid_usage',
          `"run" works on this machine. For a stack, use "upload FILE --stack ${flags.stack} --wait".`,
        );
      const [{ localCall }, { findFiles }, { loadFiles }] = await Promise.all([
        import('../write.js'),
        import('../../local/find-files.js'),
        import('../../local/calls.js'),
      ]);
      const call = localCall(flags);
      const found = await findFiles(paths, flags.lake);
      if (found.files.length > 0) return report(await loadFiles(call, found).finally(clearProgress), flags);
      reportRefusals(found.faults, flags);
      process.exitCode = 1;
    });
}
