import { CommanderError } from 'commander';
import { errorCode, errorMessage, RefusedFile, UserError } from '../common/errors.js';
import type { Notice } from '../common/notice.js';

/** The code and the message for any error that ends a command. */
export function explainFailure(error: unknown): Notice {
  const message = errorMessage(error);
  if (error instanceof CommanderError) return { code: 'invalid_usage', message: message.replace(/^error: /, '') };
  if (error instanceof RefusedFile) return { code: error.code, file: error.file, message: error.reason };
  if (error instanceof UserError) return { code: error.code, message };

  // A fault of the machine can surface anywhere, as an error of Node or of DuckDB. DuckDB's errors have no codes.
  if (/no space left|ENOSPC|EDQUOT/i.test(message)) {
    return {
      code: 'disk_full',
      message: `The disk is full. Nothing is lost: free some space and run again.\n${message}`,
    };
  }
  if (/EACCES|EROFS|EPERM/.test(errorCode(error) ?? '')) {
    const fix = "Change the folder's permissions, or choose another with --lake.";
    return { code: 'permission_denied', message: `Permission is denied. ${fix}\n${message}` };
  }
  if (message.startsWith('Out of Memory')) {
    const fix = 'Raise "memoryMiB" or lower "silverBatchRows" in the config.';
    return { code: 'out_of_memory', message: `The run is out of memory. ${fix}\n${message.split('\n')[0]}` };
  }
  return { code: 'unexpected_error', message };
}
