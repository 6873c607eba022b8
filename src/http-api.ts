export * from '@uncorded/http-api';
