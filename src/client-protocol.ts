export * from '@uncorded/client/protocol';
