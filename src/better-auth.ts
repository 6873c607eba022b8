export * from '@uncorded/integrations/better-auth';
