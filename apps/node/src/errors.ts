export { codeOf, messageOf, UncordedError } from '@uncorded/error';
