import * as web3 from '@alephium/web3'
import { base58 } from '@scure/base'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { fromBase58 } from '../base58.js'
import { toHex } from '../hex.js'
import {
  encodeLockupScript,
  equalLockupScripts,
  formatAddress,
  groupOf,
  parseAddress,
  subContractId,
  toBase58,
} from './internal.js'
import * as any from './testing/arbitraries.js'

const id = fc.uint8Array({ minLength: 32, maxLength: 32 })

it('writes and reads base58 as @scure/base does', () => {
  fc.assert(
    fc.property(fc.nat(3), fc.uint8Array({ maxLength: 200, size: 'max' }), (zeros, rest) => {
      const bytes = Uint8Array.of(...new Uint8Array(zeros), ...rest)
      expect(toBase58(bytes)).toBe(base58.encode(bytes))
      expect(fromBase58(base58.encode(bytes))).toEqual(bytes)
    }),
    {
      examples: [
        [0, new Uint8Array()],
        [2, new Uint8Array()],
        [0, new Uint8Array(200).fill(255)],
      ],
    },
  )
})

describe('addresses', () => {
  it('have the bytes and the group that the official SDK reads from their text', () => {
    fc.assert(
      fc.property(any.lockupScript, (script) => {
        const text = formatAddress(script)
        expect(parseAddress(text)).toEqual(script)
        expect(toHex(encodeLockupScript(script))).toBe(toHex(web3.addressToBytes(text)))
        expect(groupOf(script)).toBe(web3.groupOfAddress(text))
      }),
      { numRuns: 500 },
    )
  })

  it('get the official default group when a groupless one names none', () => {
    fc.assert(
      fc.property(any.lockupScript, (script) => {
        const text = formatAddress(script, { group: false })
        expect(text).not.toContain(':')
        expect(groupOf(parseAddress(text))).toBe(web3.groupOfAddress(text))
      }),
    )
  })

  const hash = new Uint8Array(32).fill(7)
  const groupless = formatAddress({ kind: 'p2hmpk', hash, group: 0 }, { group: false })
  const plain = formatAddress({ kind: 'p2pkh', hash })

  it('differ by group and by threshold', () => {
    expect(equalLockupScripts(parseAddress(`${groupless}:1`), parseAddress(`${groupless}:2`))).toBe(false)
    const hashes = [hash, hash]
    expect(equalLockupScripts({ kind: 'p2mpkh', hashes, threshold: 1 }, { kind: 'p2mpkh', hashes, threshold: 2 })).toBe(
      false,
    )
  })

  it.each([
    ['', 'not base58'],
    [` ${plain}`, 'not base58'],
    [`${plain}\n`, 'not base58'],
    [`${plain}:1`, 'only a groupless address takes a group'],
    [`${groupless}:4`, 'groups are 0 to 3'],
    [`${groupless.slice(0, -1)}${groupless.endsWith('2') ? '3' : '2'}`, 'the checksum is wrong'],
    [plain.slice(0, 20), 'more bytes'],
    ['2'.repeat(20_000), 'longer than'],
  ])('are refused with the cause (%#)', (text, cause) => {
    expect(() => parseAddress(text)).toThrow(
      expect.objectContaining({ code: 'INVALID_ADDRESS', message: expect.stringContaining(cause) }),
    )
  })

  it('hold a multisig of 350 keys', () => {
    const script = { kind: 'p2mpkh', hashes: Array.from({ length: 350 }, () => hash), threshold: 41 } as const
    expect(parseAddress(formatAddress(script))).toEqual(script)
  })

  it('cannot be made from a short hash or an impossible threshold', () => {
    expect(() => formatAddress({ kind: 'p2sh', hash: hash.subarray(1) })).toThrow('must be 32 bytes, not 31')
    expect(() => formatAddress({ kind: 'p2mpkh', hashes: [hash], threshold: 2 })).toThrow('cannot be 2 of 1')
  })
})

it('derives sub-contract ids as the official SDK does', () => {
  fc.assert(
    fc.property(id, fc.uint8Array(), fc.nat(3), (parent, path, group) => {
      expect(toHex(subContractId(parent, path, group))).toBe(web3.subContractId(toHex(parent), toHex(path), group))
    }),
  )
})
