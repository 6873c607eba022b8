export * from '@uncorded/log';
