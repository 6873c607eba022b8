export * from '@uncorded/crdt';
