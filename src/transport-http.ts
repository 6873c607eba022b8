export * from '@uncorded/transport-http';
