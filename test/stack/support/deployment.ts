import {
  GetBucketNotificationConfigurationCommand,
  PutBucketNotificationConfigurationCommand,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { listenTo } from './alerts.js';
import { until } from './until.js';
import { Workflow } from './workflow.js';

/** A lake's bucket, workflows and topic, on either emulator. */
export class Deployment {
  /** `output(word)` returns the value of the stack's output whose key contains the word. */
  constructor(config, output) {
    this.config = config;
    this.output = output;
    this.bucket = output('BucketName');
    this.s3 = new S3Client({ forcePathStyle: true });
    this.ingest = new Workflow(output('IngestWorkflowArn'));
    this.refresh = new Workflow(output('RefreshWorkflowArn'));
    this.sweep = new Workflow(output('SweepWorkflowArn'));
  }

  async listening() {
    this.heard = await listenTo(this.output('AlertsTopicArn'));
    return this;
  }

  /** Puts a file in `landing/`, and returns at once. */
  put(name, Body) {
    return this.s3.send(new PutObjectCommand({ Bucket: this.bucket, Key: `landing/${name}`, Body }));
  }

  /** Uploads exports given as `{ name: content }` all at once, and returns what `watch` does. */
  load(files) {
    const uploads = Object.entries(files);
    return this.watch(() => Promise.all(uploads.map(([name, body]) => this.put(name, body))), uploads.length);
  }

  /**
   * Does something, then waits for as many new ingestions as it should cause, and until no workflow runs.
   * Returns the executions of each workflow that began meanwhile, and the alerts that they sent.
   */
  async watch(act, ingestions = 0) {
    const workflows = { sweeps: this.sweep, ingestions: this.ingest, refreshes: this.refresh };
    const before = new Set((await Promise.all(Object.values(workflows).map((each) => each.executions()))).flat());
    const since = async (workflow) => (await workflow.executions()).filter((arn) => !before.has(arn));
    await this.heard();
    await act();
    await until(`${ingestions} ingestions to start`, async () => (await since(this.ingest)).length >= ingestions);
    const seen = {};
    // A sweep starts ingestions and an ingestion starts a refresh, so waiting in this order misses none.
    for (const [kind, workflow] of Object.entries(workflows)) {
      await until(`the ${kind} to end`, async () => (await workflow.executions('RUNNING')).length === 0);
      seen[kind] = await Promise.all((await since(workflow)).map((arn) => workflow.describe(arn)));
    }
    const failures = Object.values(seen)
      .flat()
      .filter(({ status }) => status !== 'SUCCEEDED')
      .map(({ status, error, cause }) => ({ status, error, cause }));
    return { ...seen, failures, alerts: await this.heard() };
  }

  /** Turns the bucket's events off while `act` runs, as if they were lost. */
  async withoutEvents(act) {
    const Bucket = this.bucket;
    const { $metadata, ...usual } = await this.s3.send(new GetBucketNotificationConfigurationCommand({ Bucket }));
    const notify = (NotificationConfiguration) =>
      this.s3.send(new PutBucketNotificationConfigurationCommand({ Bucket, NotificationConfiguration }));
    await notify({});
    await act().finally(() => notify(usual));
  }
}
