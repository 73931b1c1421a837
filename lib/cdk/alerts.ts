import { Duration, Stack, Validations } from 'aws-cdk-lib';
import { Alarm, ComparisonOperator, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { EventField, Rule, RuleTargetInput } from 'aws-cdk-lib/aws-events';
import { SnsTopic } from 'aws-cdk-lib/aws-events-targets';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { REPORTED_FAILURE } from '../../state-machines/steps.js';
import type { Storage } from '../infra/storage.js';

/** The SNS topic for everything that needs a person's attention, and the queue of events that could not be delivered. */
export class Alerts extends Construct {
  readonly topic: Topic;
  readonly deadLetters: Queue;
  readonly deadLetterAlarm: Alarm;

  constructor(scope: Construct, id: string, storage: Storage, email: string | undefined) {
    super(scope, id);
    this.topic = new Topic(this, 'Topic', { masterKey: openToPublishers(storage.key), enforceSSL: true });
    if (email) this.topic.addSubscription(new EmailSubscription(email));
    // Giving the topic a policy removes the default policy, which is what lets alarms publish. So that right is added here.
    this.topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
        actions: ['sns:Publish'],
        resources: [this.topic.topicArn],
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    );

    this.deadLetters = new Queue(this, 'DeadLetters', {
      retentionPeriod: Duration.days(14),
      encryption: QueueEncryption.SQS_MANAGED,
      enforceSSL: true,
    });
    Validations.of(this.deadLetters).acknowledge({ id: 'AwsSolutions-SQS3', reason: 'This is the dead-letter queue.' });
    this.deadLetterAlarm = new Alarm(this, 'UndeliveredEvents', {
      alarmDescription: `${storage.databaseName}: an event did not reach its workflow or topic. Read why in the dead-letter queue, start the sweep, and purge the queue.`,
      metric: this.deadLetters.metricApproximateNumberOfMessagesVisible(),
      comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD,
      threshold: 0,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    });
    this.deadLetterAlarm.addAlarmAction(new SnsAction(this.topic));
  }

  /** Alerts on executions that time out, are aborted, or fail before they can send an alert themselves. */
  watch(workflows: readonly IStateMachine[]): void {
    const field = (name: string): string => EventField.fromPath(`$.detail.${name}`);
    const ended = `Execution ${field('executionArn')} ended as ${field('status')}`;
    const report = (id: string, detail: object, message: string): Rule =>
      new Rule(this, id, {
        eventPattern: {
          source: ['aws.states'],
          detailType: ['Step Functions Execution Status Change'],
          detail: { stateMachineArn: workflows.map(({ stateMachineArn }) => stateMachineArn), ...detail },
        },
        targets: [
          new SnsTopic(this.topic, {
            message: RuleTargetInput.fromText(`${message}. The next sweep will finish its work.`),
            deadLetterQueue: this.deadLetters,
          }),
        ],
      });
    report('Stopped', { status: ['TIMED_OUT', 'ABORTED'] }, ended);
    // The cause is left out: EventBridge does not escape the quotes in it, and would drop the message.
    report(
      'Crashed',
      { status: ['FAILED'], error: [{ 'anything-but': [REPORTED_FAILURE] }] },
      `${ended} with ${field('error')}`,
    );
  }
}

/**
 * Alarms and rules can publish to an encrypted topic only if the key's policy allows it. The policy of an imported key
 * cannot be changed from here, so in that case this returns no key, and the topic stays unencrypted.
 */
function openToPublishers(key: IKey | undefined): IKey | undefined {
  const statement = new PolicyStatement({
    principals: ['cloudwatch', 'events'].map((service) => new ServicePrincipal(`${service}.amazonaws.com`)),
    actions: ['kms:Decrypt', 'kms:GenerateDataKey*'],
    resources: ['*'],
  });
  return key?.addToResourcePolicy(statement, true).statementAdded ? key : undefined;
}
