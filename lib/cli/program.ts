import { Command, CommanderError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { errorCode, errorMessage, UsageError } from '../common/errors.js';
import { printable } from '../common/text.js';
import { addCheck } from './commands/check.js';
import { addDashboard } from './commands/dashboard.js';
import { addInspect } from './commands/inspect.js';
import { addMine } from './commands/mine.js';
import { addModels } from './commands/models.js';
import { addQuery } from './commands/query.js';
import { addRebuild } from './commands/rebuild.js';
import { addRecommend } from './commands/recommend.js';
import { addRun } from './commands/run.js';
import { addSample } from './commands/sample.js';
import { addStatus } from './commands/status.js';
import { addMaintain, addRetract } from './commands/upkeep.js';
import { addUpload } from './commands/upload.js';
import { DEFAULT_LAKE, parseStackName } from './flags.js';
import { Interrupted } from './interrupt.js';

const FIRST_STEPS = `
First steps:
  basketlake sample --out shop.csv
  basketlake run shop.csv
  basketlake dashboard
  basketlake query "select * from v_strong_rules order by lift desc limit 10"

Exit codes: 0 done; 1 a file was refused or the run failed; 2 a wrong call.`;

export function createProgram(): Command {
  const program = new Command('basketlake')
    .description('Turns order exports into Iceberg tables, KPIs and basket rules.')
    .version(manifest.version)
    .option('--lake <dir>', "the lake's folder", DEFAULT_LAKE)
    .addOption(
      new Option('--stack <name>', 'a deployed stack, in place of --lake; NAME/ID picks one of several lakehouses')
        .argParser(parseStackName)
        .conflicts('lake'),
    )
    .option('--config <file>', 'the settings, as JSON (default: basketlake.config.json, if there is one)')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', FIRST_STEPS)
    .exitOverride();
  for (const add of [
    addRun,
    addInspect,
    addUpload,
    addCheck,
    addDashboard,
    addModels,
    addQuery,
    addRecommend,
    addStatus,
    addRebuild,
    addRetract,
    addMaintain,
    addMine,
    addSample,
  ])
    add(program);
  return program;
}

/** Runs one command line, and sets the exit code. */
export async function main(argv: readonly string[]): Promise<void> {
  // A reader such as `head` has seen enough.
  process.stdout.on('error', (error) => process.exit(errorCode(error) === 'EPIPE' ? 0 : 1));
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    if (error instanceof Interrupted) {
      process.exitCode = 130;
      return;
    }
    console.error(
      process.env.BASKETLAKE_DEBUG ? error : `error: ${explain(error).split('\n').map(printable).join('\n')}`,
    );
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}

/** Faults of the machine surface from many places, in Node's words or in DuckDB's. */
function explain(error: unknown): string {
  const message = errorMessage(error);
  if (/no space left|ENOSPC|EDQUOT/i.test(message)) {
    return `The disk is full. Nothing is lost: free some space and run again.\n${message}`;
  }
  if (/EACCES|EROFS|EPERM/.test(errorCode(error) ?? '')) {
    return `Permission is denied. Change the folder's permissions, or choose another with --lake.\n${message}`;
  }
  if (message.startsWith('Out of Memory')) {
    return `The run is out of memory. Raise "memoryMiB" or lower "silverBatchRows" in the config.\n${message.split('\n')[0]}`;
  }
  return message;
}
