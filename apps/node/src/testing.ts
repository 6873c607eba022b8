export { type ClusterOptions, createCluster, type TestCluster } from './testing/cluster.js';
export type { TestMember, TestMemberOptions } from './testing/member.js';
