export * from '@uncorded/dashboard';
