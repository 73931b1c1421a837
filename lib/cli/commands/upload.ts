import type { Command } from 'commander';
import { UsageError } from '../../common/errors.js';
import { type BuildFlags, stackFlags, timeoutOption } from '../flags.js';

const EXAMPLES = `
The stack loads them with the settings that it was deployed with. A file that it has already loaded changes nothing.

Examples:
  basketlake upload orders.csv.gz --stack Basketlake --wait
  basketlake upload exports/ --stack Basketlake`;

export function addUpload(program: Command): void {
  program
    .command('upload')
    .description('send order exports to the stack that --stack names, which loads them')
    .argument('<file-or-folder...>', 'order exports; a folder is read with its subfolders')
    .option('--wait', 'follow the run, and end with the summary and exit code of "run"')
    .addOption(timeoutOption().implies({ wait: true }))
    .option('--json', 'print the uploads, or with --wait the summary, as one JSON object')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], _flags: unknown, command: Command) => {
      const flags = stackFlags(command.optsWithGlobals<BuildFlags & { readonly wait?: boolean }>());
      if (!flags)
        throw new UsageError(
          'invalid_usage',
          '"upload" needs --stack NAME. To load a lake on this machine, use "run".',
        );
      const { uploadFiles } = await import('../stack/upload.js');
      await uploadFiles(paths, flags);
    });
}
