export * from '@uncorded/legacy';
