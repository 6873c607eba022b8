export * from '@uncorded/transport-udp';
