import { Validations } from 'aws-cdk-lib';
import {
  GatewayVpcEndpointAwsService,
  type IVpc,
  Peer,
  Port,
  SecurityGroup,
  type SubnetSelection,
  SubnetType,
  Vpc,
} from 'aws-cdk-lib/aws-ec2';
import { Cluster } from 'aws-cdk-lib/aws-ecs';
import { Construct } from 'constructs';
import type { RetailLakehouseProps } from './props.js';

/** Where Fargate tasks run. Nothing can connect to them, and nothing here is billed while they do not run. */
export class Network extends Construct {
  readonly cluster: Cluster;
  readonly subnets: SubnetSelection;
  readonly securityGroup: SecurityGroup;
  /** In a public subnet, a task needs a public address to pull its images. */
  readonly needsPublicIp: boolean;

  constructor(scope: Construct, id: string, props: Pick<RetailLakehouseProps, 'vpc' | 'vpcSubnets'>) {
    super(scope, id);
    const vpc = props.vpc ?? this.createVpc();
    const { subnets, hasPublic } = vpc.selectSubnets(props.vpcSubnets);
    this.subnets = { subnets };
    this.needsPublicIp = hasPublic;
    this.securityGroup = new SecurityGroup(this, 'Tasks', {
      vpc,
      description: 'Basketlake tasks: HTTPS out, nothing in',
      allowAllOutbound: false,
    });
    this.securityGroup.addEgressRule(Peer.anyIpv4(), Port.HTTPS, 'AWS APIs and images');
    this.cluster = new Cluster(this, 'Cluster', { vpc });
    Validations.of(this.cluster).acknowledge({
      id: 'AwsSolutions-ECS4',
      reason:
        'Container Insights bills for each metric. A task runs for minutes, and its workflow reports how it ended.',
    });
  }

  private createVpc(): IVpc {
    const vpc = new Vpc(this, 'Vpc', {
      maxAzs: 2,
      natGateways: 0,
      subnetConfiguration: [{ name: 'Tasks', subnetType: SubnetType.PUBLIC, mapPublicIpOnLaunch: false }],
      gatewayEndpoints: { S3: { service: GatewayVpcEndpointAwsService.S3 } },
      // Restricting the default security group needs a custom resource, and nothing here uses that group.
      restrictDefaultSecurityGroup: false,
    });
    Validations.of(vpc).acknowledge({
      id: 'AwsSolutions-VPC7',
      reason: "Only tasks with no inbound rule run here. Flow logs would record the internet's scans, at a price.",
    });
    return vpc;
  }
}
