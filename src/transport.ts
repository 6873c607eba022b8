export * from '@uncorded/transport';
