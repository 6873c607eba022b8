export * from '@uncorded/integrations/express-rate-limit';
