import { type Duration, Stack, Validations } from 'aws-cdk-lib';
import { Policy } from 'aws-cdk-lib/aws-iam';
import {
  DefinitionBody,
  DistributedMap,
  type IChainable,
  LogLevel,
  State,
  StateMachine,
} from 'aws-cdk-lib/aws-stepfunctions';
import { SnsPublish } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import { allow } from '../lib/infra/grants.js';
import { logGroupIn } from '../lib/infra/runtime.js';
import type { Steps } from './steps.js';

/** The state machine that runs a chain of steps, with its role and its log. */
export function stateMachineOf({ scope, props }: Steps, start: IChainable, timeout: Duration): StateMachine {
  // Any other prefix takes a share of the account's log resource policy, which holds only 5,120 characters.
  const logName = `/aws/vendedlogs/states/${props.runtime.storage.databaseName}-${scope.node.id.toLowerCase()}`;
  const stateMachine = new StateMachine(scope, 'Workflow', {
    definitionBody: DefinitionBody.fromChainable(start),
    timeout,
    logs: { destination: logGroupIn(scope, props.runtime, logName), level: LogLevel.ALL },
  });
  const states = State.findReachableStates(start.startState);
  // `SnsPublish` grants the right to publish, but not the right to use an encrypted topic's key.
  if (states.some((state) => state instanceof SnsPublish)) props.topic.grantPublish(stateMachine);
  // The branches of a Distributed Map are named `workflow/label`, which CDK's own grant does not match.
  if (states.some(DistributedMap.isDistributedMap)) {
    const branches = Stack.of(scope).formatArn({
      service: 'states',
      resource: `execution:${stateMachine.stateMachineName}/*`,
    });
    const statements = allow(['states:DescribeExecution', 'states:StopExecution'], [branches]);
    new Policy(scope, 'FollowBranches', { roles: [stateMachine.role], statements });
  }
  Validations.of(scope).acknowledge(
    {
      id: 'AwsSolutions-IAM5',
      reason:
        'Log delivery and the following of an ECS task name no resource in advance. The other wildcards are the ' +
        "versions of this lake's functions, its own executions, and its lists of branches in scratch/.",
    },
    { id: 'AwsSolutions-SF2', reason: "The execution's history times each step, and each log line has the run's id." },
  );
  return stateMachine;
}
