export * from '@uncorded/storage-level';
