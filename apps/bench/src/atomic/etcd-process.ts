// An application that uses one etcd member, through etcd3.

import { Etcd3 } from 'etcd3';
import { serveCalls } from '../harness/remote.js';
import { callsOn } from './callers.js';

let etcd: Etcd3;

const calls = {
  /** Gives the index of the leader, and then talks to the member after it. */
  async start(urls: string[]) {
    const clients = urls.map((hosts) => new Etcd3({ hosts }));
    const statuses = await Promise.all(clients.map((it) => it.maintenance.status()));
    const leader = statuses.findIndex((it) => it.leader === it.header.member_id);
    if (leader < 0) throw new Error('etcd has no leader.');
    etcd = clients[(leader + 1) % urls.length]!;
    return leader;
  },
  // With no lifetime, which in etcd would cost a second call for a lease.
  ...callsOn(async (key, value) => {
    const put = etcd.put(key).value(JSON.stringify(value));
    return (await etcd.if(key, 'Create', '==', 0).then(put).commit()).succeeded;
  }),
};

export type EtcdCalls = typeof calls;

serveCalls(calls);
