import { createHmac } from 'node:crypto';
import { GetSecretValueCommand, ListSecretsCommand, SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
import { describe, expect, it } from 'vitest';
import { csv } from '../../support/exports.js';
import { deploy } from '../support/deploy.js';
import { freshTag } from '../support/orders.js';
import { emulator, noEmulator, TestStack } from '../support/stack.js';

describe.skipIf(noEmulator)('a stack that pseudonymizes', () => {
  it('replaces customer ids by their HMAC under the pseudonym key in Secrets Manager', async () => {
    const name = `Keyed${freshTag()}`;
    const config = { pseudonymize: true };
    await deploy(emulator.url, name, config);
    const stack = await TestStack.open(name, config);
    expect(await stack.load({ 'a.csv': csv([{ customer: '17850' }]) })).toMatchObject({ failures: [], alerts: [] });

    const secrets = new SecretsManagerClient();
    const { ARN } = (await secrets.send(new ListSecretsCommand())).SecretList.find(({ Name }) => Name.startsWith(name));
    const { SecretString } = await secrets.send(new GetSecretValueCommand({ SecretId: ARN }));
    const hmac = createHmac('sha256', SecretString).update('17850').digest('hex');
    expect(
      await stack.values('SELECT customer_id FROM bronze_sales UNION SELECT customer_id FROM gold_customers'),
    ).toEqual([[hmac]]);
  });
});
