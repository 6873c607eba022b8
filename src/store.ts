export * from '@uncorded/store';
