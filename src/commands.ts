export * from '@uncorded/commands';
