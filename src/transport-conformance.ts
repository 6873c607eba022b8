export * from '@uncorded/transport/conformance';
