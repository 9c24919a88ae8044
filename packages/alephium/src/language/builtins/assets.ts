import type { PlainOp } from '@quoin/serialization/ralph/internal'
import { type BuiltIn, type Family, fixed } from './entry.js'

/** Where the token is written `ALPH`, it is left out and the instruction for ALPH is used. */
function onToken(
  takes: readonly ('Address' | 'ByteVec' | 'U256')[],
  gives: 'U256' | 'void',
  op: PlainOp,
  onAlph: PlainOp,
): BuiltIn {
  const general = fixed(takes, gives, op)
  const token = takes.indexOf('ByteVec')
  return {
    takes: general.takes,
    apply(call) {
      const use = general.apply(call)
      if (!use || call.written.length !== takes.length || call.written[token]?.kind !== 'alph') return use
      return { result: use.result, parts: [...call.args.toSpliced(token, 1), onAlph], ignoresBraces: true }
    },
  }
}

export function assets(): Family {
  const amount = ['Address', 'ByteVec', 'U256'] as const
  return {
    approveToken: onToken(amount, 'void', 'ApproveToken', 'ApproveAlph'),
    tokenRemaining: onToken(['Address', 'ByteVec'], 'U256', 'TokenRemaining', 'AlphRemaining'),
    transferToken: onToken(['Address', ...amount], 'void', 'TransferToken', 'TransferAlph'),
    transferTokenFromSelf: onToken(amount, 'void', 'TransferTokenFromSelf', 'TransferAlphFromSelf'),
    transferTokenToSelf: onToken(amount, 'void', 'TransferTokenToSelf', 'TransferAlphToSelf'),
    burnToken: fixed(amount, 'void', 'BurnToken'),
    lockApprovedAssets: { ...fixed(['Address', 'U256'], 'void', 'LockApprovedAssets'), approved: true },
    payGasFee: fixed(['Address', 'U256'], 'void', 'PayGasFee'),
    minimalContractDeposit: fixed([], 'U256', 'MinimalContractDeposit'),
    mapEntryDeposit: fixed([], 'U256', 'MinimalContractDeposit'),
  }
}
