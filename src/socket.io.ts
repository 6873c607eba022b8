export * from '@uncorded/integrations/socket.io';
