import { toHex } from '@quoin/serialization'
import { equalLockupScripts, type LockupScript } from '@quoin/serialization/ralph/internal'
import { Funds, type Holding } from './balances.js'
import { fail } from './failures.js'
import type { Callee, Frame } from './frame.js'

/** The funds that a call starts with, as its `@using` annotation asks. */
export function fundsFor(caller: Frame, { contract, index, method }: Callee): Funds | undefined {
  const approved = method.usePreapprovedAssets ? caller.requireFunds().handOver() : undefined
  if (!contract || !(method.useContractAssets || method.usePayToContractOnly)) return approved
  const funds = approved ?? new Funds()
  const { treasury } = caller.execution
  if (method.useContractAssets) {
    return funds.remaining.absorb(contract.address, treasury.openVault(contract.id, index)) ? funds : undefined
  }
  treasury.openVault(contract.id)
  return funds
}

/** Gives what a finished call did not spend back to its caller, or else to its owner. */
export function releaseFunds({ funds, contract, callee, execution }: Frame, caller: Frame): void {
  if (!funds) return
  const { payouts } = execution.treasury
  const release = ({ owner, purse }: Holding): void => {
    const target = (purse.depth > 0 && caller.funds?.remaining) || payouts
    if (!target.absorb(owner, purse)) fail('BalanceErrorWhenSwitchingBackFrame')
  }
  for (const holding of funds.remaining.holdings) {
    // The contract's own assets stay in its vault, for its later calls. What it approved from itself to a method that
    // also uses its assets is dropped, as on the node, which then refuses a transaction whose ALPH does not add up.
    const isOwn = contract !== undefined && equalLockupScripts(holding.owner, contract.address)
    if (!isOwn || (holding.purse.depth > 0 && !callee.method.useContractAssets)) release(holding)
  }
  funds.approved.holdings.forEach(release)
}

/** A contract can be paid only while one of its calls is open. */
export function checkPayee(frame: Frame, payee: LockupScript): LockupScript {
  if (payee.kind !== 'p2c') return payee
  const id = toHex(payee.contractId)
  return frame.isWithin(id) ? payee : fail('PayToContractAddressNotInCallerTrace', id)
}
