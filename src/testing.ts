export * from '@uncorded/node/testing';
