export * from '@uncorded/discovery';
