export * from '@uncorded/transport/simulation';
