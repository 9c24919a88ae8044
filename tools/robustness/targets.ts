// Every parser and decoder, with the valid inputs that its mutants come from.
import type { ChainName } from '@quoin/chains'
import { memoryFiles } from '@quoin/core/engine'
import * as phantasma from '@quoin/phantasma'
import { assemble, disassemble } from '@quoin/phantasma/engine'
import { fromHex, QuoinError } from '@quoin/serialization'
import * as clarity from '@quoin/serialization/clarity/internal'
import * as eip712 from '@quoin/serialization/eip712'
import * as gtv from '@quoin/serialization/gtv'
import * as vm from '@quoin/serialization/phantasma/internal'
import * as ralph from '@quoin/serialization/ralph/internal'
import * as silex from '@quoin/serialization/silex/internal'
import * as sip018 from '@quoin/serialization/sip018'
import * as stacks from '@quoin/stacks'
import { createDevnet } from '@quoin/test-kit'
import { decodeTransaction as decodeAlephium } from '../../packages/alephium/src/client/transaction/codec.js'
import { decodeTransaction as decodeChromia } from '../../packages/chromia/src/client/transaction.js'
import { decodeCursor } from '../../packages/core/src/events/cursor.js'
import { Ledger } from '../../packages/phantasma/src/ledger/ledger.js'
import { Code } from '../../packages/phantasma/src/vm/instructions.js'
import { findFault } from '../../packages/xelis/src/vm/validation.js'
import type { Format } from './mutate.js'
import { readProject, refusalOf } from './reading.js'
import { artifactsOf, seedFile, sourcesOf, texts, transactionsOf } from './seeds.js'

export interface Target {
  readonly format: Format
  seeds(): readonly Uint8Array[] | Promise<readonly Uint8Array[]>
  read(input: Uint8Array): unknown
}

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes)

function jsonOf(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(textOf(bytes))
  } catch {
    throw new QuoinError('INVALID_ARGUMENT', 'The reader takes parsed JSON', {})
  }
}

const binary = (seeds: Target['seeds'], read: Target['read']): Target => ({ format: 'bytes', seeds, read })

const textual = (seeds: readonly string[], read: (text: string) => unknown, format: Format = 'text'): Target => ({
  format,
  seeds: () => texts(...seeds),
  read: (input) => read(textOf(input)),
})

const source = (chain: ChainName, extension: string): Target => ({
  format: 'text',
  seeds: () => sourcesOf(chain, extension),
  read: (input) => readProject(chain, { [`a${extension}`]: input }),
})

/** A project's file, among others that are left as they are. */
const projectFile = (chain: ChainName, path: string, seed: string, others: Record<string, string>): Target => ({
  format: path.endsWith('.json') ? 'json' : 'text',
  seeds: () => [seedFile(seed)],
  read: (input) => readProject(chain, { ...others, [path]: input }),
})

const CLARINET = {
  'Clarinet.toml': '[project]\nname = "p"\n[contracts.a]\npath = "a.clar"\nclarity_version = 3\nepoch = "3.0"',
  'a.clar': '(define-public (f (n uint)) (ok n))',
}
const RALPH = { 'contracts/a.ral': 'Contract A() { pub fn f() -> () {} }' }
const CHROMIA_YML = 'blockchains:\n  a:\n    module: a'
const PRINCIPAL = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM'
const CLARITY_VALUES = [
  `{ a: (list u1 u2), b: (some (ok 0x01ff)), c: '${PRINCIPAL}.token }`,
  `(list (err { text: "a\\n", wide: u"\\u{1F600}", n: -5, yes: true, who: '${PRINCIPAL} }) (ok none))`,
]
const clarityValues = () => CLARITY_VALUES.map(clarity.parseValue)
const GTV_JSON = '{"a":[1,-300,null,"é"],"b":{"c":[[],9007199254740993]}}'
const gtvValues = (): gtv.Gtv[] => [gtv.gtvFromJson(GTV_JSON), [Uint8Array.of(1, 2), { bigInteger: 1n << 70n }]]
const SILEX_VALUE: silex.SilexValue = {
  kind: 'object',
  value: [
    { kind: 'u256', value: 1n << 200n },
    { kind: 'opaque', name: 'Hash', value: new Uint8Array(32) },
    {
      kind: 'map',
      value: [
        [
          { kind: 'string', value: 'é' },
          { kind: 'bytes', value: Uint8Array.of(1) },
        ],
      ],
    },
    {
      kind: 'object',
      value: [
        { kind: 'null', value: null },
        { kind: 'bool', value: true },
      ],
    },
  ],
}

const address = (chain: ChainName, read: (text: string) => unknown): Target => ({
  format: 'bytes',
  seeds: async () => texts((await createDevnet(chain)).account('alice').address),
  read: (input) => read(textOf(input)),
})

async function ralphCode(key: 'bytecode' | 'bytecodeTemplate'): Promise<Uint8Array[]> {
  const artifacts = await artifactsOf('alephium', '.ral', '.ral.json')
  // A script's template has `{0}` where an instruction loads a field.
  return artifacts
    .flatMap((bytes) => Object(jsonOf(bytes))[key] ?? [])
    .map((hex) => fromHex(hex.replace(/\{\d+\}/g, '0c')))
}

/** The signer draws a payload and an expiration, which would make each run another. */
const phantasmaTransactions = async () =>
  (await transactionsOf('phantasma')).map((bytes) => ({
    ...phantasma.decodeTransaction(bytes),
    ...{ expiration: 1, payload: Uint8Array.of(1), signatures: [new Uint8Array(64)] },
  }))

/** Deploys what compiles, and calls each function that takes only addresses and numbers. */
async function runTomb(input: Uint8Array): Promise<void> {
  await readProject('phantasma', { 'a.tomb': input })
  const devnet = await createDevnet('phantasma', { onDebug: () => {} })
  const deployer = devnet.account('alice')
  const contracts = await devnet.deployProject('.', { files: memoryFiles({ 'a.tomb': input }), deployer })
  for (const { abi, write } of Object.values(contracts)) {
    for (const { name, inputs } of abi.functions) {
      const args = inputs.map((each) => [each.name, each.type.kind === 'address' ? deployer : 3])
      await refusalOf(() => write[name]?.(Object.fromEntries(args), { gasLimit: 5000 }))
    }
  }
}

let ledger: Ledger | undefined

function runScript(script: Uint8Array): void {
  ledger ??= new Ledger()
  const { halt } = ledger.read(({ machine }) => {
    machine.limitGas(2000)
    machine.run(new Code(script), 0)
  })
  if (halt) throw new QuoinError('CONTRACT_HALTED', halt.message, {})
}

export const TARGETS: Readonly<Record<string, Target>> = {
  'TOMB source, deployed and called': { ...source('phantasma', '.tomb'), read: runTomb },
  'Phantasma assembly': {
    format: 'text',
    seeds: async () => (await artifactsOf('phantasma', '.tomb', '.asm')).filter(({ length }) => length < 3000),
    read: (input) => assemble(textOf(input)),
  },
  'Phantasma script, disassembled': binary(() => artifactsOf('phantasma', '.tomb', '.pvm'), disassemble),
  'Phantasma script, run': binary(
    async () => [
      assemble(textOf(seedFile('script.asm'))),
      ...(await phantasmaTransactions()).map((each) => each.script),
    ],
    runScript,
  ),
  'Phantasma ABI file': binary(
    () => artifactsOf('phantasma', '.tomb', '.abi'),
    (input) => readProject('phantasma', { 'a.abi': input }),
  ),
  'Phantasma value': binary(
    () => ['0102040161030105040162010103010002020102', '0505000000', '0601', '0702000000'].map((hex) => fromHex(hex)),
    (input) => vm.encodeObject(vm.decodeObject(input)),
  ),
  'Phantasma transaction': binary(
    async () => (await phantasmaTransactions()).map(phantasma.encodeTransaction),
    (input) => phantasma.transactionId(phantasma.decodeTransaction(input)),
  ),
  'Phantasma address': address('phantasma', vm.parseAddress),

  'Clarity source': source('stacks', '.clar'),
  'Clarinet.toml': projectFile('stacks', 'Clarinet.toml', 'manifest.toml', CLARINET),
  'Clarinet accounts': projectFile('stacks', 'settings/Devnet.toml', 'accounts.toml', CLARINET),
  'Clarinet plan': projectFile('stacks', 'deployments/default.simnet-plan.yaml', 'plan.yaml', CLARINET),
  'Clarity interface file': {
    format: 'json',
    seeds: () => artifactsOf('stacks', '.clar', '.json'),
    read: (input) => readProject('stacks', { 'a.json': input }, 'a.json'),
  },
  'Clarity value': binary(() => clarityValues().map(clarity.encodeValue), clarity.decodeValue),
  'Clarity value as text': textual(CLARITY_VALUES, clarity.parseValue),
  'Clarity value as JSON': {
    format: 'json',
    seeds: () => texts(...clarityValues().map((value) => JSON.stringify(clarity.toJson(value)))),
    read: (input) => clarity.fromJson(jsonOf(input)),
  },
  'Clarity type': textual(
    ['(list 5 { a: (optional (buff 32)), b: (response uint (string-utf8 9)) })', '(tuple (a principal) (b int))'],
    clarity.parseType,
  ),
  'Clarity trait': textual(
    ['((f (uint (buff 2)) (response bool uint)) (g () (response int int)))'],
    clarity.parseTrait,
  ),
  'Stacks transaction': binary(() => transactionsOf('stacks'), stacks.decodeTransaction),
  'Stacks address': address('stacks', clarity.parsePrincipal),

  'Ralph source': source('alephium', '.ral'),
  'alephium.config.ts': projectFile('alephium', 'alephium.config.ts', 'config.txt', RALPH),
  'Alephium .project.json': projectFile('alephium', '.project.json', 'project.json', RALPH),
  'Ralph artifact': {
    format: 'json',
    seeds: () => artifactsOf('alephium', '.ral', '.ral.json'),
    read: (input) => readProject('alephium', { 'A.ral.json': input }),
  },
  'Ralph contract code': binary(() => ralphCode('bytecode'), ralph.decodeContract),
  'Ralph script code': binary(() => ralphCode('bytecodeTemplate'), ralph.decodeScript),
  'Ralph values': binary(() => [fromHex(`050001013f02c04000000003020a0b0400${'11'.repeat(32)}`)], ralph.decodeFields),
  'Alephium transaction': binary(() => transactionsOf('alephium'), decodeAlephium),
  'Alephium address': address('alephium', ralph.parseAddress),

  'Silex source': source('xelis', '.slx'),
  'Silex module, validated': binary(
    async () => (await artifactsOf('xelis', '.slx', '.hex')).map((hex) => fromHex(textOf(hex).trim())),
    (input) => findFault(silex.decodeModule(input)),
  ),
  'Silex value': binary(() => [silex.encodeValue(SILEX_VALUE)], silex.decodeValue),
  'Silex value as JSON': {
    format: 'json',
    seeds: () => texts(JSON.stringify(silex.valueToJson(SILEX_VALUE))),
    read: (input) => silex.valueFromJson(jsonOf(input)),
  },
  'XELIS address': address('xelis', silex.parseAddress),

  'Rell source': {
    ...source('chromia', '.rell'),
    read: (input) => readProject('chromia', { 'chromia.yml': CHROMIA_YML, 'src/a.rell': input }),
  },
  'chromia.yml': projectFile('chromia', 'chromia.yml', 'blockchains.yml', {
    'src/a.rell': 'module; struct module_args { owner: byte_array; sizes: list<integer>; }',
  }),
  'Chromia transaction': binary(() => transactionsOf('chromia'), decodeChromia),
  'GTV value': binary(() => gtvValues().map(gtv.encodeGtv), gtv.decodeGtv),
  'GTV as JSON': textual([GTV_JSON], gtv.gtvFromJson),

  'EIP-712 JSON': {
    format: 'json',
    seeds: () => [seedFile('typed-data.json')],
    read: (input) => eip712.hashTypedData(eip712.typedDataFromJson(textOf(input))),
  },
  'SIP-018 JSON': {
    format: 'json',
    seeds: () =>
      texts(
        ...clarityValues().map((message) =>
          sip018.typedDataToJson({ domain: { name: 'a', version: '1', chainId: 1 }, message }),
        ),
      ),
    read: (input) => sip018.hashTypedData(sip018.typedDataFromJson(textOf(input))),
  },
  'Event cursor': textual(['[1,"a","start",[["b",1,[2,3],1],["c",2,4,0]]]'], (text) => decodeCursor('a', text), 'json'),
}
