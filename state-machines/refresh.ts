import { Duration } from 'aws-cdk-lib';
import { Policy } from 'aws-cdk-lib/aws-iam';
import {
  Choice,
  Condition,
  Errors,
  type IChainable,
  IntegrationPattern,
  JsonPath,
  Pass,
  Result,
  type StateMachine,
  Succeed,
  type TaskStateBase,
  Timeout,
  Wait,
  WaitTime,
} from 'aws-cdk-lib/aws-stepfunctions';
import { EcsFargateLaunchTarget, EcsRunTask } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import { Construct } from 'constructs';
import type { MinerTask } from '../lib/infra/miner-task.js';
import type { Network } from '../lib/infra/network.js';
import { fanOut } from './fan-out.js';
import { at, BACKOFF, Steps, type WorkflowProps } from './steps.js';
import { stateMachineOf } from './workflow.js';

export interface RefreshWorkflowProps extends WorkflowProps {
  readonly miner: MinerTask;
  readonly network: Network;
}

/** Builds silver, gold, the rules and the views from whatever is new in bronze. Its input is `{}` or a `RefreshRequest`. */
export class RefreshWorkflow extends Construct {
  readonly stateMachine: StateMachine;

  constructor(scope: Construct, id: string, props: RefreshWorkflowProps) {
    super(scope, id);
    const steps = new Steps(this, props);
    const run = { runId: at('$.runId') };
    const settings = JSON.stringify(props.settings);

    // `finish` is given the whole state, because `$.error` exists only after a failure, and a missing path would be an error.
    const finish = steps.stage('finish', undefined, '$');

    const prepare = steps.stage('prepare', { ...run, settings, request: at('$.request') });
    const plan = steps.stage('plan', { ...run, request: at('$.request') }, '$.plan');
    const commit = steps.stage('commit-silver', run);
    const gold = steps.stage('gold', run);
    const goldInAthena = steps.stage('gold-in-athena', run, '$.gold');
    const mine = this.inFargate('mine', 'rules', props);
    const train = this.inFargate('train', 'models', props);
    const views = steps.stage('views', run);
    const tidy = steps.stage('tidy', run);

    const start = this.inTurn(steps, prepare);
    // A run that migrates the lake to a new format leaves the new files to a second run, which has an empty request.
    const again = new Pass(this, 'Run again for the new files', { result: Result.fromObject({}) }).next(start);
    const done = new Succeed(this, 'Done');
    const end = new Choice(this, 'Did it fail?')
      .when(Condition.booleanEquals('$.isFailed', true), steps.reportedFailure('$.alert'))
      .when(Condition.booleanEquals('$.isSecondRunDue', true), again)
      .when(Condition.booleanEquals('$.isDashboardDue', true), this.writeDashboard(steps, done))
      .otherwise(done);
    // Each poll adds 10 events to the history, so the workflow times out before it reaches the limit of 25,000.
    const pause = new Wait(this, 'Let Athena work', { time: WaitTime.duration(Duration.seconds(30)) });
    goldInAthena.next(
      new Choice(this, 'Is Athena done?')
        .when(Condition.booleanEquals('$.gold.isDone', true), mine)
        .otherwise(pause.next(goldInAthena)),
    );
    gold.next(mine).next(views);
    const afterSilver = commit.next(
      new Choice(this, 'Is the lake large?')
        .when(Condition.booleanEquals('$.plan.needsAthena', true), goldInAthena)
        .otherwise(gold),
    );
    const batches = { itemsPath: '$.plan.items', countPath: '$.plan.batches', input: run };
    const build = fanOut(steps, 'silver', { ...batches, onError: finish, next: afterSilver });
    prepare
      .next(plan)
      .next(
        new Choice(this, 'Is gold stale?')
          .when(Condition.booleanEquals('$.plan.isGoldStale', true), build)
          .otherwise(views),
      );
    const wrapUp = new Choice(this, 'Anything to tidy?')
      .when(Condition.booleanEquals('$.plan.isTidyDue', true), tidy.next(finish))
      .otherwise(finish);
    views.next(
      new Choice(this, 'Are models due?')
        .when(Condition.booleanEquals('$.plan.areModelsDue', true), train.next(wrapUp))
        .otherwise(wrapUp),
    );
    finish.next(steps.alert('$.alert', 'a refresh needs attention', end));
    mine.addCatch(views, { resultPath: '$.error' });
    for (const step of [prepare, plan, commit, gold, goldInAthena, views, train, tidy])
      step.addCatch(finish, { resultPath: '$.error' });

    this.stateMachine = stateMachineOf(steps, start, Duration.hours(12));

    // This right has a policy of its own. In the role's default policy it would make the function and the workflow
    // depend on each other.
    const { role } = props.functions['take-turn'];
    this.stateMachine.grantExecution(
      new Policy(this, 'SeeRivals', { roles: role && [role] }),
      'states:DescribeExecution',
    );
  }

  /** The run has been recorded as a success by now, so a failure here is only reported. */
  private writeDashboard(steps: Steps, next: IChainable): IChainable {
    const message = JsonPath.format(
      'The dashboard in the bucket was not written ({}). The tables are up to date. The log of the dashboard function has the cause.',
      at('$.error.Error'),
    );
    const report = steps.publish('Report the dashboard', message, 'the dashboard was not written').next(next);
    return steps
      .stage('dashboard', { runId: at('$.runId') })
      .addCatch(report, { resultPath: '$.error' })
      .next(next);
  }

  /** Starts `run` once no other refresh is running, with the state `{ runId, startedAt, request }`. */
  private inTurn(steps: Steps, run: IChainable): IChainable {
    const request = at('$.request');
    const ask = steps.stage('take-turn', { executionArn: JsonPath.executionId, request }, '$.lease');
    const go = new Pass(this, 'Go', {
      parameters: { runId: at('$.lease.runId'), startedAt: at('$.lease.startedAt'), request },
    });
    const count = new Pass(this, 'Count the wait', {
      parameters: { request, waits: JsonPath.mathAdd(JsonPath.numberAt('$.waits'), 1) },
    });
    const wait = (seconds: number): IChainable =>
      new Wait(this, `Wait ${seconds} s`, { time: WaitTime.duration(Duration.seconds(seconds)) }).next(count);
    count.next(ask);

    // Each poll adds 11 events to a history that holds 25,000. At one poll in 30 s, the workflow times out first.
    const decide = new Choice(this, 'Whose turn?')
      .when(Condition.stringEquals('$.lease.turn', 'go'), go.next(run))
      .when(Condition.stringEquals('$.lease.turn', 'leave'), new Succeed(this, 'Left to the next refresh'))
      .when(Condition.numberLessThan('$.waits', 60), wait(5))
      .otherwise(wait(30));
    return new Pass(this, 'Read the request', { parameters: { request: at('$'), waits: 0 } }).next(ask).next(decide);
  }

  private inFargate(id: string, stage: 'rules' | 'models', { miner, network }: RefreshWorkflowProps): TaskStateBase {
    return (
      new EcsRunTask(this, id, {
        integrationPattern: IntegrationPattern.RUN_JOB,
        cluster: network.cluster,
        subnets: network.subnets,
        securityGroups: [network.securityGroup],
        assignPublicIp: network.needsPublicIp,
        launchTarget: new EcsFargateLaunchTarget(),
        taskDefinition: miner.definition,
        containerOverrides: [
          {
            containerDefinition: miner.container,
            environment: [
              { name: 'BASKETLAKE_RUN_ID', value: at('$.runId') },
              { name: 'BASKETLAKE_STAGE', value: stage },
            ],
          },
        ],
        taskTimeout: Timeout.duration(miner.timeout),
        resultPath: JsonPath.DISCARD,
      })
        .addRetry({ errors: [Errors.TIMEOUT], maxAttempts: 0 })
        // A lack of capacity and a throttled image pull are temporary, but have no error name of their own. So retry all.
        .addRetry({ ...BACKOFF, interval: Duration.seconds(5), maxAttempts: 2 })
    );
  }
}
