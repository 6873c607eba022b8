export * from '@uncorded/swim';
