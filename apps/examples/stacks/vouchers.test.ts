import { Cl } from '@quoin/serialization/clarity'
import { recoverTypedDataAddress, signTypedData } from '@quoin/serialization/sip018'
import { fixture } from '@quoin/test-kit'
import '@quoin/test-kit/vitest'
import { expect, test } from 'vitest'
import { deployVouchers } from './generated/index.js'

const setUp = fixture('stacks', async (devnet) => {
  const alice = devnet.account('alice')
  const vouchers = await deployVouchers(devnet.account('deployer'))
  const voucher = {
    domain: { name: 'Vouchers', version: '1', chainId: 2147483648 },
    message: Cl.tuple({
      contract: Cl.principal(vouchers.address),
      to: Cl.principal(alice.address),
      amount: Cl.uint(5),
      nonce: Cl.uint(0),
    }),
  }
  const signature = signTypedData({ ...voucher, privateKey: new Uint8Array(32).fill(7) })
  await vouchers.write.setIssuer({ who: recoverTypedDataAddress({ ...voucher, signature }) })
  return { alice, vouchers: vouchers.connect(alice), signed: { amount: 5n, nonce: 0n, signature } }
})

test('a signed voucher pays once', async () => {
  const { vouchers, alice, signed } = await setUp()
  await expect(vouchers.write.redeem(signed)).toChangeBalances(vouchers.assets.credit, [[alice, 5n]])
  await expect(vouchers.write.redeem(signed)).toRevertWith(vouchers.errors.errSpent)
})

test('it pays no other amount, and nobody else', async () => {
  const { devnet, vouchers, signed } = await setUp()
  await expect(vouchers.write.redeem({ ...signed, amount: 6n })).toRevertWith(vouchers.errors.errBadSignature)
  await expect(vouchers.connect(devnet.account('bob')).write.redeem(signed)).toRevertWith(
    vouchers.errors.errBadSignature,
  )
})
