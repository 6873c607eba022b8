export * from '@uncorded/client';
