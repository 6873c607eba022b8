export * from '@uncorded/raft';
