import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { pythonWith, systemPython } from '../../scripts/python.js';
import { full, plain } from '../cdk/support/synth.js';
import { lacks } from '../support/lacks.js';

describe.skipIf(lacks(systemPython, 'Python 3.10 or later', 'cfn-lint'))('cfn-lint', () => {
  it('passes the templates', () => {
    const lint = ['-c', 'from cfnlint.runner import main; main()', '--format', 'parseable'];
    // The CDK gives each function an explicit DependsOn for its role, which W3005 reports as redundant.
    const args = [...lint, '--ignore-checks', 'W3005', '--template', plain.path, full.path];
    const { status, stdout, stderr } = spawnSync(pythonWith('test/interop/cfn-lint.txt'), args, { encoding: 'utf8' });
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '', stderr: '' });
  });
});
