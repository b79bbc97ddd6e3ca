export * from './address.js';
export * from './enrolment.js';
export * from './limits.js';
export * from './messages.js';
export * from './service.js';
export * from './signing.js';
export * from './updates.js';
