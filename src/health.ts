export * from '@uncorded/health';
