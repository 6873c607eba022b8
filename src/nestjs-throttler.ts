export * from '@uncorded/integrations/nestjs-throttler';
