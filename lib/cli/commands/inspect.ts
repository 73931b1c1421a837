import type { Command } from 'commander';
import { type BuildFlags, parseCount, withConventionFlags } from '../flags.js';

export function addInspect(program: Command): void {
  withConventionFlags(program.command('inspect'))
    .description('show how a file would be read, and why; it changes no lake')
    .argument('<file>', 'an export in any form that "run" reads')
    .option('--rows <count>', 'how many rows to show', parseCount, 5)
    .option('--save', 'write the mapping of its columns into the config, under "sources"')
    .option('--json', 'print the findings as one JSON object')
    .addHelpText('after', '\nIt reads the whole file, and exits 1 where "run" would refuse it or hold it back.')
    .action(async (path: string, _flags: unknown, command: Command) => {
      const flags = command.optsWithGlobals<BuildFlags & { readonly rows: number; readonly save?: boolean }>();
      const { examine } = await import('../inspect/examine.js');
      const { findingsText } = await import('../inspect/findings-text.js');
      let files = await examine(path, flags);
      if (flags.save) {
        const saved = await (await import('../inspect/save.js')).saveFindings(files, flags);
        // A file that was refused is read again, under the mapping that its refusal offered.
        if (saved.some(({ reading }) => !reading)) files = await examine(path, flags);
      }
      console.log(flags.json ? JSON.stringify({ files }) : files.map(findingsText).join('\n\n'));
      if (files.some(({ status }) => status !== 'readable')) process.exitCode = 1;
    });
}
