import { AwsSolutionsChecks } from 'cdk-nag';
import { describe, expect, it } from 'vitest';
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
