export * from '@uncorded/integrations/oidc-provider';
