export * from '@uncorded/error';
