/** Anything else is taken to be a BSD. */
export const IS_LINUX = process.platform === 'linux';
