export { addDataCommands } from './data/commands.js';
export { addDoctorCommands } from './doctor/commands.js';
export { reportFailure } from './failure.js';
export { stopRequest } from './stop-request.js';
export { addTransferCommands } from './transfer/commands.js';
