export * from '@uncorded/discovery-elb';
