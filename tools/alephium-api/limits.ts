import { ALPH, account, type Built, DUST, genesis, type Session, to } from './session.js'
import type { VaultCode } from './vault.js'

/** Addresses with more outputs and tokens than one transaction can take. Too large to be recorded with the tour. */
export async function pushLimits(session: Session, code: VaultCode): Promise<void> {
  session.topic = 'limits'
  const [hoarder, payee] = [account('hoarder'), account('payee', 3)]
  // Sizes differ, since the reference's choice among equal outputs depends on an unstable sort.
  const crumbs = (count: number, extra: bigint) =>
    Array.from({ length: count }, (_, index) => to(hoarder.address, 2n * DUST + 3n * BigInt(index) + extra))
  for (const count of [257, 256]) await session.transfer(genesis, crumbs(count, 0n))
  const spread = '/transactions/build-transfer-from-one-to-many-groups'
  for (const built of await session.post<Built[]>(spread, { ...genesis.from, destinations: crumbs(300, 1n) })) {
    await session.submit(built, genesis)
  }
  await session.transfer(hoarder, [to(payee.address, ALPH / 2n)])
  await session.transfer(hoarder, [to(payee.address, 595n * DUST)])
  await session.transfer(hoarder, [to(payee.address, 30n * DUST)], { gasPrice: 2n * 10n ** 12n })
  await session.transfer(hoarder, [to(payee.address, 30n * DUST)])

  const tokens: { id: string; amount: bigint }[] = []
  for (let count = 1n; count <= 9n; count++) {
    tokens.push({ id: (await code.deploy(genesis, { issueTokenTo: genesis.address })).id, amount: count })
  }
  await session.transfer(genesis, [to(hoarder.address, 9n * DUST + 5n, { tokens })])
  for (const count of [2, 4, 5, 8, 9]) {
    await session.deploy(genesis, code.deployable, { initialTokenAmounts: tokens.slice(0, count) })
  }
  const sweep = { ...hoarder.from, toAddress: payee.address }
  for (const options of [{ sweepAlphOnly: true }, { sweepAlphOnly: true, utxosLimit: 20 }, {}]) {
    await session.post('/transactions/sweep-address/build', { ...sweep, ...options })
  }
}
