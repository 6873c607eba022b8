// Named one by one, so that the build keeps only these three calls of the SDK's tens of megabytes.
export { DescribeInstancesCommand, EC2Client } from '@aws-sdk/client-ec2';
export {
  DescribeInstanceHealthCommand,
  ElasticLoadBalancingClient,
} from '@aws-sdk/client-elastic-load-balancing';
export {
  DescribeTargetHealthCommand,
  ElasticLoadBalancingV2Client,
} from '@aws-sdk/client-elastic-load-balancing-v2';
