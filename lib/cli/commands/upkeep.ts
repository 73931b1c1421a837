import type { Command } from 'commander';
import { type BuildFlags, timeoutOption } from '../flags.js';
import { report } from '../output/report.js';

const withUpkeepFlags = (command: Command): Command =>
  command.addOption(timeoutOption()).option('--json', 'print the summary as one JSON object');

async function upkeep(command: Command, names: readonly string[], maintain: boolean): Promise<void> {
  const flags = command.optsWithGlobals<BuildFlags>();
  const [{ refreshWith }, { filesNamed }] = await Promise.all([
    import('../write.js'),
    import('../../ledger/files-named.js'),
  ]);
  report(
    await refreshWith(flags, (ledger) => ({
      maintain,
      retract: names.flatMap((name) => filesNamed(ledger, name)).map(({ id }) => id),
    })),
    flags,
  );
}

export function addRetract(program: Command): void {
  withUpkeepFlags(program.command('retract'))
    .description('take a file out of the lake, as if it had never been loaded')
    .argument('<file-name...>', 'its name as "status" shows it, or its file_id')
    .addHelpText('after', '\nLoading the file again brings it back, so remove it from a folder that you run every day.')
    .action((names: string[], _flags: unknown, command: Command) => upkeep(command, names, false));
}

export function addMaintain(program: Command): void {
  withUpkeepFlags(program.command('maintain'))
    .description('compact small files, expire old snapshots and delete unused files')
    .addHelpText(
      'after',
      '\nRuns of the last 30 days stay readable with --at-run; "retentionDays" in the config changes that.',
    )
    .action((_flags: unknown, command: Command) => upkeep(command, [], true));
}
