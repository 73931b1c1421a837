import type { Command } from 'commander';
import type { LakeFlags } from '../flags.js';
import { withReader } from '../reader.js';

export function addStatus(program: Command): void {
  program
    .command('status')
    .description('show the latest files and runs, the checks of their totals, and what needs attention')
    .option('--json', 'print them as one JSON object')
    .action(async (_flags: unknown, command: Command) => {
      const flags = command.optsWithGlobals<LakeFlags & { readonly json?: boolean }>();
      const { readStatus } = await import('../../query/status.js');
      const { statusText } = await import('../output/status.js');
      const status = await withReader(flags, readStatus);
      console.log(flags.json ? JSON.stringify(status) : statusText(status));
    });
}
