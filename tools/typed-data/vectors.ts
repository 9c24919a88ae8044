// Runs the typed-data vectors of ethers and of SIP-018.
// Usage: vectors.ts <checkout of ethers-io/ethers.js> <checkout of stacksgov/sips>
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { toHex } from '@quoin/serialization'
import { Cl, type ClarityValue } from '@quoin/serialization/clarity'
import * as eip712 from '@quoin/serialization/eip712'
import * as sip018 from '@quoin/serialization/sip018'

const [ethers, sips] = process.argv.slice(2)
if (!ethers || !sips) throw new Error('Give the checkouts of ethers.js and of the SIPs')

function report(name: string, results: readonly boolean[]): void {
  const matched = results.filter(Boolean).length
  console.log(`${name}: ${matched} of ${results.length}`)
  if (matched === 0 || matched < results.length) process.exitCode = 1
}

type Vector = eip712.TypedData &
  Record<'encoded' | 'digest', string> & { data: unknown; privateKey?: string; signature?: string }

const hex = (bytes: Uint8Array): string => `0x${toHex(bytes)}`
const vectors: Vector[] = JSON.parse(gunzipSync(readFileSync(join(ethers, 'testcases/typed-data.json.gz'))).toString())
report(
  'ethers',
  vectors.map(({ encoded, digest, privateKey, signature, ...vector }) => {
    const data = { ...vector, message: vector.data }
    const signed = privateKey === undefined ? undefined : hex(eip712.signTypedData({ ...data, privateKey }))
    return (
      hex(eip712.encodeData(data)) === encoded && hex(eip712.hashTypedData(data)) === digest && signed === signature
    )
  }),
)

// The SIP gives its vectors in prose: three hashes of values, a message's hash, and its signature.
const folder = join(sips, 'sips/sip-018')
const page = readFileSync(join(folder, readdirSync(folder).find((name) => name.endsWith('.md')) ?? ''), 'utf8')
const section = page.slice(page.indexOf('# Test vectors'))
const all = (pattern: RegExp): string[] => [...section.matchAll(pattern)].map((match) => match[1] ?? '')
const [first = '', second = '', name = '', version = ''] = all(/asciiCV\("(.*?)"\)/g)
const domain = { name, version, chainId: Number(all(/uintCV\((\d+)\)/g)[0]) }
const message: ClarityValue = Cl.ascii(first)
const privateKey = all(/Private key =\s+`(\w+)`/g)[0] ?? ''
const expected = [...all(/`([0-9a-f]{64})`/g).slice(0, 4), ...all(/`([0-9a-f]{130})`/g)]
const actual = [
  sip018.hashStructuredData(message),
  sip018.hashStructuredData(Cl.ascii(second)),
  sip018.hashDomain({ domain }),
  sip018.hashTypedData({ domain, message }),
  sip018.signTypedData({ domain, message, privateKey }),
]
report(
  'SIP-018',
  actual.map((bytes, index) => toHex(bytes) === expected[index]),
)
