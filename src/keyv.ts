export * from '@uncorded/integrations/keyv';
