export * from '@uncorded/msgpack';
