export * from '@uncorded/integrations/bullmq';
