import { spawnSync } from 'node:child_process';
import { AwsSolutionsChecks } from 'cdk-nag';
import { describe, expect, it } from 'vitest';
import { pythonWith, systemPython } from '../../../scripts/python.js';
import { lacks } from '../../support/lacks.js';
import { full, plain } from '../support/synth.js';

describe('cdk-nag', () => {
  const findings = ({ app }) =>
    new AwsSolutionsChecks(app)
      .validateScope(app)
      .violations.flatMap(({ ruleName, violatingResources }) =>
        violatingResources.map(({ constructPath }) => `${constructPath}: ${ruleName}`),
      );

  it('finds nothing without a written reason by default', () => {
    expect(findings(plain)).toEqual([]);
  });

  it("finds nothing with every option on, and silences nothing in the user's own constructs", () => {
    const found = findings(full);
    expect(found.filter((finding) => !finding.startsWith('Full/Own'))).toEqual([]);
    expect(found).toContainEqual(expect.stringMatching(/OwnVpc.*VPC7/));
  });
});

describe.skipIf(lacks(systemPython, 'Python 3.10 or later', 'cfn-lint'))('cfn-lint', () => {
  it('passes the templates', { timeout: 300_000 }, () => {
    const lint = ['-c', 'from cfnlint.runner import main; main()', '--format', 'parseable'];
    // The CDK makes each function depend on its role in so many words, which W3005 calls needless.
    const args = [...lint, '--ignore-checks', 'W3005', '--template', plain.path, full.path];
    const { status, stdout, stderr } = spawnSync(pythonWith('test/cdk/requirements.txt'), args, { encoding: 'utf8' });
    expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '', stderr: '' });
  });
});
