export * from '@uncorded/atomic';
