import * as uncorded from '@uncorded/node';

export * from '@uncorded/node';

// A copy: the declarations of the namespace itself would list its types as values.
export default { ...uncorded };
