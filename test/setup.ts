import fc from 'fast-check';

// Property tests are repeatable; set GLACIS_SEED to explore other inputs.
fc.configureGlobal({ seed: Number(process.env.GLACIS_SEED ?? 1) });
