import { Rule } from 'aws-cdk-lib/aws-events';
import { SfnStateMachine } from 'aws-cdk-lib/aws-events-targets';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Schedule, ScheduleExpression, ScheduleTargetInput } from 'aws-cdk-lib/aws-scheduler';
import { StepFunctionsStartExecution } from 'aws-cdk-lib/aws-scheduler-targets';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';

export interface TriggersProps {
  readonly bucket: IBucket;
  readonly ingest: IStateMachine;
  readonly sweep: IStateMachine;
  readonly sweepSchedule: ScheduleExpression | undefined;
  readonly refresh: IStateMachine;
  readonly maintenanceSchedule: ScheduleExpression | undefined;
  readonly modelsSchedule: ScheduleExpression | undefined;
  readonly deadLetterQueue: IQueue;
}

/** The rule and the schedules that start the workflows. */
export class Triggers extends Construct {
  constructor(scope: Construct, id: string, props: TriggersProps) {
    super(scope, id);
    const { bucket, ingest, sweep, sweepSchedule, refresh, maintenanceSchedule, modelsSchedule, deadLetterQueue } =
      props;
    new Rule(this, 'Upload', {
      description: 'Basketlake: loads each new object in landing/',
      eventPattern: {
        source: ['aws.s3'],
        detailType: ['Object Created'],
        detail: { bucket: { name: [bucket.bucketName] }, object: { key: [{ prefix: 'landing/' }] } },
      },
      targets: [new SfnStateMachine(ingest, { deadLetterQueue })],
    });
    new Schedule(this, 'Sweep', {
      description: 'Basketlake: loads the uploads whose event was lost',
      schedule: sweepSchedule ?? ScheduleExpression.cron({ hour: '3', minute: '0' }),
      target: new StepFunctionsStartExecution(sweep, { input: ScheduleTargetInput.fromObject({}), deadLetterQueue }),
    });
    new Schedule(this, 'Models', {
      description: 'Basketlake: trains the forecasts, segments, churn, price checks and recommendations',
      schedule: modelsSchedule ?? ScheduleExpression.cron({ weekDay: 'MON', hour: '5', minute: '0' }),
      target: new StepFunctionsStartExecution(refresh, {
        input: ScheduleTargetInput.fromObject({ models: {} }),
        deadLetterQueue,
      }),
    });
    new Schedule(this, 'Maintain', {
      description: 'Basketlake: joins small files, expires old snapshots and deletes unused files',
      schedule: maintenanceSchedule ?? ScheduleExpression.cron({ hour: '4', minute: '0' }),
      target: new StepFunctionsStartExecution(refresh, {
        input: ScheduleTargetInput.fromObject({ maintain: true }),
        deadLetterQueue,
      }),
    });
  }
}
