import * as uncorded from '@uncorded/node';

export * from '@uncorded/node';

export default uncorded;
