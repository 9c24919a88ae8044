import { type ClarityValue, principalType, tupleValue, uintValue } from '@quoin/serialization/clarity/internal'
import { STX } from '../../client/dialect.js'
import { bytesOf, nth, principalOf, uintOf } from '../operands.js'
import type { Run } from '../run.js'
import type { Natives } from '../site.js'
import { errorCode, OK_TRUE, prepaid } from './shapes.js'

/** The memory that loading one account takes. */
const ACCOUNT_BYTES = principalType.size + 40

const NO_MEMO = /* @__PURE__ */ new Uint8Array()

/** Transfers STX, or burns it where there is no recipient. */
export function sendStx(
  run: Run,
  amount: bigint,
  from: string,
  to: string | undefined,
  memo: Uint8Array = NO_MEMO,
): ClarityValue {
  if (amount === 0n) return errorCode(3)
  if (from === to) return errorCode(2)
  if (from !== run.sender) return errorCode(4)
  run.meter.keep(to === undefined ? ACCOUNT_BYTES : 2 * ACCOUNT_BYTES)
  if (run.host.view.account(from).unlocked < amount) return errorCode(1)
  run.host.moveStx(from, to, amount)
  run.move({ kind: 'stx', asset: STX, from, to: to ?? null, amount, memo })
  return OK_TRUE
}

function send(values: readonly ClarityValue[], run: Run): ClarityValue {
  const [, , to, memo] = values
  return sendStx(run, uintOf(nth(values, 0)), principalOf(nth(values, 1)), to && principalOf(to), memo && bytesOf(memo))
}

const accountOf = (values: readonly ClarityValue[], run: Run) => run.host.view.account(principalOf(nth(values, 0)))

export const STX_NATIVES: Natives = {
  'stx-transfer?': prepaid('stxTransfer', 3, send),
  'stx-transfer-memo?': prepaid('stxTransferMemo', 4, send),
  'stx-burn?': prepaid('stxTransfer', 2, send),
  'stx-get-balance': prepaid('stxBalance', 1, (values, run) => uintValue(accountOf(values, run).unlocked)),
  'stx-account': prepaid('stxAccount', 1, (values, run) => {
    const { unlocked, locked, unlockHeight } = accountOf(values, run)
    return tupleValue({
      locked: uintValue(locked),
      'unlock-height': uintValue(unlockHeight),
      unlocked: uintValue(unlocked),
    })
  }),
}
