import type { Movement } from '@quoin/core/adapter'
import type { Reply } from './api.js'

/**
 * A node keeps a transaction's inputs and outputs, not its steps, so movements are net: what each address lost is
 * paired with what others gained. Nothing if the ALPH does not add up, because the node has left an input out.
 */
export function netMovements(transaction: Reply, fee: bigint): Movement[] | undefined {
  const changes = new Map<string, Map<string, bigint>>()
  const change = (asset: string, address: string, amount: bigint): void => {
    const byAddress = changes.get(asset) ?? new Map<string, bigint>()
    changes.set(asset, byAddress.set(address, (byAddress.get(address) ?? 0n) + amount))
  }
  const count = (holdings: readonly Reply[], sign: bigint): void => {
    for (const holding of holdings) {
      const address = holding.get('address').text()
      change('ALPH', address, sign * holding.get('attoAlphAmount').big())
      for (const token of holding.get('tokens').listIfAny())
        change(token.get('id').hex(), address, sign * token.get('amount').big())
    }
  }
  const unsigned = transaction.get('unsigned')
  const inputs = unsigned.get('inputs').list()
  count([...inputs, ...transaction.get('contractInputs').list()], -1n)
  count([...unsigned.get('fixedOutputs').list(), ...transaction.get('generatedOutputs').list()], 1n)
  if (inputs[0]) change('ALPH', inputs[0].get('address').text(), fee)

  const movements = [...changes].flatMap(([asset, byAddress]) => pair(asset, byAddress))
  return movements.some(({ asset, from, to }) => asset === 'ALPH' && !(from && to)) ? undefined : movements
}

/** What nobody lost was issued, and what nobody gained was burnt. */
function pair(asset: string, changes: ReadonlyMap<string, bigint>): Movement[] {
  const side = (sign: bigint) =>
    [...changes].flatMap(([address, amount]) => (amount * sign > 0n ? { address, left: amount * sign } : []))
  const [payers, payees] = [side(-1n), side(1n)]
  const movements: Movement[] = []
  while (payers[0] || payees[0]) {
    const [[payer], [payee]] = [payers, payees]
    const amount = payer && (!payee || payer.left < payee.left) ? payer.left : (payee?.left ?? 0n)
    movements.push({ asset, from: payer?.address ?? null, to: payee?.address ?? null, amount })
    if (payer) payer.left -= amount
    if (payee) payee.left -= amount
    if (payer?.left === 0n) payers.shift()
    if (payee?.left === 0n) payees.shift()
  }
  return movements
}
