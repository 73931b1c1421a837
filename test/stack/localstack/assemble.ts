import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { EventBridgeClient, PutRuleCommand, PutTargetsCommand } from '@aws-sdk/client-eventbridge';
import {
  CreateBucketCommand,
  PutBucketNotificationConfigurationCommand,
  PutBucketVersioningCommand,
} from '@aws-sdk/client-s3';
import { CreateStateMachineCommand, SFNClient } from '@aws-sdk/client-sfn';
import { CreateTopicCommand, SNSClient } from '@aws-sdk/client-sns';
import { s3Client } from '../../../lib/lake/aws/s3-store.js';
import { REGION } from '../servers/environment.js';
import { statesOf } from '../support/workflow.js';

const ROLE = 'arn:aws:iam::000000000000:role/any';

async function createBucket(template) {
  const [id] = template.idsOf('AWS::S3::Bucket');
  const { VersioningConfiguration, NotificationConfiguration } = template.properties(id);
  const s3 = s3Client();
  const Bucket = 'lake';
  await s3.send(new CreateBucketCommand({ Bucket }));
  await s3.send(new PutBucketVersioningCommand({ Bucket, VersioningConfiguration }));
  if (NotificationConfiguration.EventBridgeConfiguration.EventBridgeEnabled) {
    const toEventBridge = { Bucket, NotificationConfiguration: { EventBridgeConfiguration: {} } };
    await s3.send(new PutBucketNotificationConfigurationCommand(toEventBridge));
  }
  template.bound[id] = Bucket;
}

/** Each function's ARN becomes that of an activity which calls its handler, so no Lambda state needs changing. */
async function serveFunctions(template, activities) {
  for (const id of template.idsOf('AWS::Lambda::Function')) {
    const { Description, Environment } = template.properties(id);
    const [, stage] = /stage ([\w-]+)/.exec(Description);
    Object.assign(process.env, Environment.Variables);
    const { handler } = await import(`../../../lambdas/${stage}.ts`);
    template.bound[id] = await activities.add(stage, handler);
  }
}

/** Runs the built miner as `ecs:runTask` was asked to. */
function minerOf(template) {
  const { ContainerDefinitions } = template.properties(template.idsOf('AWS::ECS::TaskDefinition')[0]);
  const { Command, Environment } = ContainerDefinitions.find(({ Essential }) => Essential);
  return ({ Overrides }) => {
    const variables = [...Environment, ...Overrides.ContainerOverrides[0].Environment];
    const env = { ...process.env, ...Object.fromEntries(variables.map(({ Name, Value }) => [Name, Value])) };
    return promisify(execFile)(process.execPath, Command.slice(1), { cwd: 'dist/tasks', env }).then(() => ({}));
  };
}

async function createWorkflows(template, minerArn) {
  for (const name of template.idsOf('AWS::StepFunctions::StateMachine')) {
    const definition = JSON.parse(template.properties(name).DefinitionString);
    for (const [, state] of statesOf(definition))
      if (state.Resource?.includes(':ecs:runTask')) state.Resource = minerArn;
    await new SFNClient().send(
      new CreateStateMachineCommand({ name, definition: JSON.stringify(definition), roleArn: ROLE }),
    );
  }
}

async function createRules(template) {
  const events = new EventBridgeClient();
  for (const Name of template.idsOf('AWS::Events::Rule')) {
    const { EventPattern, Targets } = template.properties(Name);
    await events.send(new PutRuleCommand({ Name, EventPattern: JSON.stringify(EventPattern) }));
    const targets = Targets.map(({ DeadLetterConfig, RoleArn, ...target }) => ({
      ...target,
      RoleArn: RoleArn && ROLE,
    }));
    await events.send(new PutTargetsCommand({ Rule: Name, Targets: targets }));
  }
}

/** Creates the template's bucket, topic, workflows and rules in LocalStack, with activities for its functions and task. */
export async function assemble(template, activities) {
  await createBucket(template);
  const { TopicArn } = await new SNSClient().send(new CreateTopicCommand({ Name: 'alerts' }));
  template.bound[template.idsOf('AWS::SNS::Topic')[0]] = TopicArn;
  for (const id of template.idsOf('AWS::StepFunctions::StateMachine')) {
    template.bound[id] = `arn:aws:states:${REGION}:000000000000:stateMachine:${id}`;
  }
  await serveFunctions(template, activities);
  await createWorkflows(template, await activities.add('miner', minerOf(template)));
  await createRules(template);
}
