export * from '@uncorded/integrations/express-session';
