export * from '@uncorded/integrations/rate-limiter-flexible';
