import fc from 'fast-check'

// One fixed seed makes every property test repeatable. Set QUOIN_SEED to explore other inputs.
fc.configureGlobal({ seed: Number(process.env.QUOIN_SEED ?? 20_261_221) })
