export * from '@uncorded/group';
