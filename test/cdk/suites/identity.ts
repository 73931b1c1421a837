import { it } from 'vitest';
import { expectPinned } from '../../package/pinned.js';
import { full } from '../support/synth.js';

// Under a new logical id CloudFormation makes a new resource, and the lake's data stays behind in the old one.
it('keeps the logical ids of all that holds state, and of the outputs', async () => {
  const stateful =
    /S3::Bucket|KMS::Key|Glue::Database|SecretsManager::Secret|SNS::Topic$|SQS::Queue$|WorkGroup|DeliveryStream|ManagedPolicy|LogGroup|StateMachine|QuickSight/;
  const ids = [
    ...full.resources
      .filter(({ id, Type }) => id.startsWith('Lake') && stateful.test(Type))
      .map(({ id, Type }) => `${Type} ${id}`),
    ...Object.keys(full.outputs)
      .filter((id) => id.startsWith('Lake'))
      .map((id) => `Output ${id}`),
  ];
  await expectPinned(ids.sort(), 'logical-ids.txt');
});
