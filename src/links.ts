export * from '@uncorded/links';
