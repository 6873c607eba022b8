export * from '@uncorded/member';
