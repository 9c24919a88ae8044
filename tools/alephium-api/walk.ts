import fc from 'fast-check'
import type { KeyType } from '../../packages/alephium/src/client/transaction/owners.js'
import { ALPH, account, type Built, DUST, FAR_FUTURE, genesis, type Session, to } from './session.js'
import { submitTampered, TAMPERINGS } from './tampering.js'
import type { Vault } from './vault.js'

const KEY_TYPES: KeyType[] = [
  'default',
  'default',
  'default',
  'bip340-schnorr',
  'gl-secp256k1',
  'gl-ed25519',
  'gl-webauthn',
]

/** Generated payments, scripts, sweeps and broken transactions among accounts of every group and kind. */
export async function walk(session: Session, vault: Vault, steps: number, seed: number): Promise<void> {
  session.topic = 'generated steps'
  const accounts = [0, 0, 1, 2].flatMap((group, at) =>
    KEY_TYPES.map((type, index) => account(`${at} ${index}`, group, type)),
  )
  const anyone = fc.constantFrom(...accounts)
  const amount = fc.oneof(fc.bigInt(0n, 4n * DUST), fc.bigInt(0n, ALPH), fc.bigInt(0n, 8n * ALPH))
  const sometimes = <T>(value: fc.Arbitrary<T>) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, value)
  const step = fc.record({
    kind: fc.constantFrom('fund', 'pay', 'pay', 'pay', 'Take', 'Put', 'Note', 'sweep'),
    sender: anyone,
    payee: anyone,
    amount,
    count: fc.bigInt(1n, 9000n),
    withTokens: fc.boolean(),
    lockTime: sometimes(fc.constantFrom(1, 2, 3, FAR_FUTURE)),
    gasAmount: sometimes(fc.integer({ min: 20_000, max: 80_000 })),
    gasPrice: sometimes(fc.bigInt(10n ** 11n, 10n ** 12n)),
    tamper: sometimes(fc.constantFrom(...TAMPERINGS)),
  })

  for (const { kind, payee, amount, count, lockTime, gasAmount, gasPrice, ...rest } of fc.sample(step, {
    numRuns: steps,
    seed,
    unbiased: true,
  })) {
    const sender = kind === 'fund' ? genesis : rest.sender
    const common = { ...sender.from, gasAmount, gasPrice }
    const tokens = rest.withTokens || kind === 'Put' ? [{ id: vault.id, amount: count / 9n + 1n }] : []
    let built: readonly Built[]
    if (kind === 'sweep') {
      const body = { ...common, toAddress: payee.address }
      built =
        (await session.post<{ unsignedTxs?: Built[] }>('/transactions/sweep-address/build', body)).unsignedTxs ?? []
    } else if (kind === 'fund' || kind === 'pay') {
      const destinations = [to(payee.address, kind === 'fund' ? amount + ALPH : amount, { tokens, lockTime })]
      built = [await session.post('/transactions/build', { ...common, destinations })]
    } else {
      const bytecode = vault.script(kind, kind === 'Note' ? count % 5n : kind === 'Put' ? count / 9n + 1n : count)
      const body = { ...common, bytecode, tokens, attoAlphAmount: lockTime ? amount : DUST }
      built = [await session.post('/contracts/unsigned-tx/execute-script', body)]
    }
    for (const transaction of built) {
      await (rest.tamper
        ? submitTampered(session, transaction, sender, rest.tamper)
        : session.submit(transaction, sender))
    }
    await session.get(`/addresses/${sender.address}/balance`)
  }
}
