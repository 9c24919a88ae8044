import { formatAddress } from '@quoin/serialization/ralph'
import type { KeyType } from '../../packages/alephium/src/client/transaction/owners.js'
import { type Account, ALPH, account, type Built, DUST, FAR_FUTURE, genesis, type Session, to } from './session.js'
import { submitTampered, TAMPERINGS } from './tampering.js'
import { compileVault, type Vault, type VaultCode } from './vault.js'

// A visit to every route, with what it accepts and what it refuses.

interface Stage {
  readonly session: Session
  readonly code: VaultCode
  readonly vault: Vault
}

const NO_HASH = 'ab'.repeat(32)
const NO_CONTRACT = formatAddress({ kind: 'p2c', contractId: new Uint8Array(32).fill(7, 0, 31) })
const alice = account('alice')
const u256 = (value: bigint) => ({ type: 'U256', value })
const tokensOf = (vault: Vault, amount: bigint) => ({ tokens: [{ id: vault.id, amount }] })

async function funded({ session, vault }: Stage, owner: Account, amount: bigint, tokens = 0n): Promise<Account> {
  await session.transfer(genesis, [to(owner.address, amount, tokens ? tokensOf(vault, tokens) : {})])
  return owner
}

async function inspect({ session }: Stage, txId = NO_HASH): Promise<void> {
  const { blockHash = NO_HASH } = await session.get<{ blockHash?: string }>(`/transactions/status?txId=${txId}`)
  for (const path of ['transactions/details', 'transactions/rich-details', 'transactions/raw', 'events/tx-id']) {
    await session.get(`/${path}/${txId}`)
  }
  for (const path of ['headers', 'blocks-with-events', 'main-chain-block-by-ghost-uncle']) {
    await session.get(`/blockflow/${path}/${blockHash}`)
  }
  await session.get(`/blockflow/is-block-in-main-chain?blockHash=${blockHash}`)
}

export const TOPICS: Record<string, (stage: Stage) => Promise<void>> = {
  async 'chain information'(stage) {
    const { session } = stage
    for (const path of ['version', 'chain-params', 'current-difficulty']) await session.get(`/infos/${path}`)
    const { headers } = await session.get<{ headers: string[] }>('/blockflow/hashes?fromGroup=2&toGroup=2&height=0')
    await session.get(`/blockflow/blocks/${headers[0]}`)
    for (const query of ['fromGroup=0&toGroup=0', 'fromGroup=0', 'fromGroup=0&toGroup=4', 'fromGroup=x&toGroup=0']) {
      await session.get(`/blockflow/chain-info?${query}`)
    }
    await session.get('/blockflow/hashes?fromGroup=0&toGroup=1&height=9')
    await session.get('/blockflow/blocks?fromTs=1231006504000&toTs=1231006505000')
    await session.get('/blockflow/blocks?fromTs=0&toTs=1800001')
    await session.get('/mempool/transactions')
    await inspect(stage)
    const { fromPublicKey: publicKey } = alice.from
    for (const data of [NO_HASH, 'cd'.repeat(32)]) {
      await session.post('/utils/verify-signature', { data, publicKey, signature: alice.sign(NO_HASH)[0] })
    }
  },

  async transfers(stage) {
    const { session, vault } = stage
    const bob = account('bob', 1)
    await funded(stage, alice, 10n * ALPH, 500n)
    const across = await session.transfer(alice, [
      to(bob.address, 2n * ALPH, { ...tokensOf(vault, 7n), message: 'c0ffee' }),
    ])
    await inspect(stage, across.txId)
    await session.transfer(bob, [{ address: alice.address, attoAlphAmount: '0.25 ALPH', lockTime: FAR_FUTURE }])
    await session.get(`/transactions/status?txId=${across.txId}`)
    await session.get(`/transactions/status?txId=${across.txId}&toGroup=2`)
    await session.submit(across, alice)
    await session.post('/transactions/decode-unsigned-tx', across)
    await session.get(`/addresses/${alice.address}/balance`)
    await session.get(`/addresses/${bob.address}/group`)
    // The reference indexes an output from another group only with the next block of its own.
    await funded(stage, account('bystander'), ALPH)
    const { utxos } = await session.get<{ utxos: { ref: { hint: number; key: string }; lockTime: number }[] }>(
      `/addresses/${alice.address}/utxos`,
    )
    for (const { ref, lockTime } of utxos) {
      await session.get(`/transactions/tx-id-from-outputref?hint=${ref.hint}&key=${ref.key}`)
      const built = await session.post('/transactions/build', {
        ...alice.from,
        destinations: [to(bob.address, DUST)],
        utxos: [ref],
      })
      if (lockTime === FAR_FUTURE) await session.submit(built, alice)
    }
    const refused = [
      { destinations: [] },
      { destinations: [to(bob.address, 1n)] },
      { destinations: [to(bob.address, 99n * ALPH)] },
      { destinations: [to(bob.address, 99n * ALPH, tokensOf(vault, 1n))] },
      { destinations: [to(bob.address, 10n ** 28n)] },
      { destinations: [to(bob.address, DUST, tokensOf(vault, 0n))] },
      { destinations: [to(bob.address, DUST, tokensOf(vault, 501n))] },
      { destinations: [to(bob.address, DUST), to(account('carol', 2).address, DUST)] },
      { destinations: [to(vault.address, DUST)] },
      { destinations: [{ address: bob.address, attoAlphAmount: '1e3' }] },
      { gasAmount: 19_999 },
      { gasAmount: 5_000_001 },
      { gasAmount: -1 },
      { gasPrice: 1n },
      { gasPrice: 10n ** 14n },
      { group: 1 },
      { utxos: [] },
      { utxos: [{ hint: 2, key: NO_HASH }] },
      { utxos: [{ ...utxos[0]?.ref, key: NO_HASH }] },
      { fromPublicKey: 'abcd' },
      { fromPublicKeyType: 'rsa' },
      { destinations: undefined, fromPublicKey: undefined },
    ]
    for (const change of refused) await session.transfer(alice, [to(bob.address, DUST)], change)
    await session.get('/addresses/000/group')
    session.ignoreText()
  },

  async 'payments to many and from many'(stage) {
    const { session, vault } = stage
    const payers = [
      await funded(stage, account('dave'), 3n * ALPH, 40n),
      await funded(stage, account('erin'), 4n * ALPH),
    ]
    const [dave = alice, erin = alice] = payers
    const destinations = [3, 0, 1, 3].map((group) =>
      to(account('payee', group).address, ALPH / 8n, tokensOf(vault, 2n)),
    )
    const spread = '/transactions/build-transfer-from-one-to-many-groups'
    for (const built of await session.post<Built[]>(spread, { ...dave.from, destinations }))
      await session.submit(built, dave)
    await session.post(spread, { ...dave.from, destinations, gasAmount: 50_000 })
    await session.post(spread, { ...erin.from, destinations })
    const payee = account('payee', 1).address
    const from = [
      { ...dave.from, destinations: [to(payee, ALPH / 4n, tokensOf(vault, 3n))] },
      { ...erin.from, destinations: [to(payee, ALPH / 2n), to(payee, DUST, { message: '01' })] },
    ]
    const joint = (sources: readonly object[]) => session.post('/transactions/build-multi-addresses', { from: sources })
    await joint(from.slice(1))
    await joint([...from, ...from])
    await joint(from.map((source) => ({ ...source, gasAmount: 30_000 })))
    await joint([{ ...from[0], gasAmount: 30_000 }, ...from.slice(1)])
    await session.submit(await joint(from), dave, erin)
    await session.transfer(genesis, [to(dave.address, ALPH / 3n, tokensOf(vault, 11n))])
    const sweep = (options: object) =>
      session.post<{ unsignedTxs?: Built[] }>('/transactions/sweep-address/build', {
        ...dave.from,
        toAddress: payee,
        ...options,
      })
    const choices = [
      { toAddress: dave.address },
      { sweepAlphOnly: true },
      { maxAttoAlphPerUTXO: ALPH },
      { gasAmount: 20_000 },
    ]
    for (const options of choices) await sweep(options)
    for (const built of (await sweep({ lockTime: FAR_FUTURE })).unsignedTxs ?? []) await session.submit(built, dave)
    for (const address of [dave.address, payee]) await session.get(`/addresses/${address}/balance`)
  },

  async 'every kind of key'(stage) {
    const { session, vault, code } = stage
    const types: KeyType[] = ['bip340-schnorr', 'gl-secp256k1', 'gl-secp256r1', 'gl-ed25519', 'gl-webauthn']
    for (const type of types) {
      const owner = await funded(stage, account(type, 0, type), 2n * ALPH)
      const built = await session.post('/transactions/build', {
        ...owner.from,
        destinations: [to(alice.address, ALPH)],
      })
      await session.submit(built, account('stranger', 0, type))
      await session.submit(built, owner, owner)
      await session.post('/multisig/submit', { unsignedTx: built.unsignedTx, signatures: [] })
      await session.submit(built, owner)
      await session.execute(owner, vault.script('Take', 3n))
    }
    const spread = account('spread', 1, 'gl-ed25519')
    for (const group of [1, 2, 3]) {
      await session.transfer(genesis, [to(`${spread.address}:${group}`, (BigInt(group) * ALPH) / 2n)])
    }
    await session.transfer(genesis, [to(`${spread.address}:2`, DUST, tokensOf(vault, 30n))])
    await session.get(`/addresses/${spread.address}/balance`)
    await session.get(`/addresses/${spread.address}:2/balance`)
    const payment = (amount: bigint, options = {}) =>
      session.post('/transactions/build', { ...spread.from, destinations: [to(alice.address, amount)], ...options })
    for (const halves of [1n, 4n, 5n, 9n]) await payment((halves * ALPH) / 2n)
    await payment(ALPH / 4n, { group: 2 })
    await session.post('/transactions/sweep-address/build', { ...spread.from, toAddress: alice.address })
    await session.deploy(spread, code.deployable)
    await session.deploy(spread, code.deployable, { group: 0, initialAttoAlphAmount: 50n * ALPH })
    await session.execute(spread, vault.script('Put', 99n), tokensOf(vault, 99n))
    await session.execute(spread, vault.script('Put', 20n), tokensOf(vault, 20n))
    await session.submit(await payment(2n * ALPH), spread)
    const stranded = account('stranded', 0, 'gl-secp256k1')
    await session.transfer(genesis, [
      to(`${stranded.address}:0`, 2n * ALPH),
      to(`${stranded.address}:3`, DUST, tokensOf(vault, 5n)),
    ])
    await session.execute(stranded, vault.script('Put', 5n), tokensOf(vault, 5n))
  },

  async multisig({ session }) {
    const plain = ['one', 'two', 'three'].map((name) => account(name))
    const mixed = [
      account('one', 0, 'gl-secp256k1'),
      account('two', 0, 'gl-ed25519'),
      account('three', 0, 'gl-webauthn'),
    ]
    for (const [multiSigType, holders] of [
      ['P2MPKH', plain],
      ['P2HMPK', mixed],
    ] as const) {
      const keys = holders.map(({ from }) => from.fromPublicKey)
      const keyTypes = holders.map(({ from }) => from.fromPublicKeyType)
      const define = (change = {}) =>
        session.post<{ address: string }>('/multisig/address', {
          keys,
          keyTypes,
          mrequired: 2,
          multiSigType,
          ...change,
        })
      for (const change of [{ mrequired: 4 }, { keys: ['00'], keyTypes: undefined }, { keyTypes: ['default'] }])
        await define(change)
      const { address } = await define()
      await session.transfer(genesis, [to(address, 3n * ALPH)])
      const signers = holders.filter((_, index) => index !== 1)
      const from = {
        fromAddress: address,
        multiSigType,
        ...(holders === plain
          ? { fromPublicKeys: signers.map((signer) => signer.from.fromPublicKey) }
          : { fromPublicKeys: keys, fromPublicKeyTypes: keyTypes, fromPublicKeyIndexes: [0, 2] }),
      }
      const build = (change = {}) =>
        session.post('/multisig/build', { ...from, destinations: [to(alice.address, ALPH)], ...change })
      await build({ fromPublicKeys: keys.slice(0, 1) })
      await session.submit(
        await build({ fromPublicKeys: from.fromPublicKeys.toReversed(), fromPublicKeyIndexes: [2, 0] }),
        ...signers,
      )
      const built = await build()
      await session.submit(built, ...signers.toReversed())
      await session.submit(built, ...signers.slice(0, 1))
      await session.submit(built, ...signers)
      await session.post('/multisig/sweep', { ...from, toAddress: alice.address })
    }
  },

  async 'contracts and their events'(stage) {
    const { session, code } = stage
    const owner = await funded(stage, account('frank'), 5n * ALPH, 9n)
    const vault = await code.deploy(owner, { initialTokenAmounts: tokensOf(stage.vault, 4n).tokens })
    await code.deploy(owner, { issueTokenTo: alice.address })
    for (const change of [
      { initialAttoAlphAmount: DUST },
      { issueTokenTo: alice.address },
      { bytecode: `${code.bytecode}0000` },
    ]) {
      await session.deploy(owner, code.deployable, change)
    }
    await inspect(stage, (await session.execute(owner, vault.script('Take', 5n))).txId)
    await session.execute(owner, vault.script('Take', 6n), { attoAlphAmount: ALPH, gasEstimationMultiplier: 1.15 })
    for (const key of [1n, 2n, 1n]) await session.execute(owner, vault.script('Note', key))
    await session.execute(owner, vault.script('Look', 1n))
    await session.execute(owner, vault.script('Look', 99n))
    await session.execute(owner, vault.script('Take', 100_000n))
    await session.execute(owner, vault.script('Take', 100_000n), { gasAmount: 90_000 })
    await session.execute(owner, vault.script('Put', 3n))
    await session.execute(account('pauper'), vault.script('Take', 1n))
    await session.execute(await funded(stage, account('abroad', 2), ALPH), vault.script('Take', 1n))
    const refused = [
      { gasAmount: 20_000 },
      { attoAlphAmount: undefined },
      { gasEstimationMultiplier: 2.5 },
      { gasEstimationMultiplier: 1.001 },
    ]
    for (const options of refused) await session.execute(owner, vault.script('Take', 1n), options)
    const { codeHash } = await session.get<{ codeHash: string }>(`/contracts/${vault.address}/state`)
    for (const hash of [codeHash, NO_HASH]) await session.get(`/contracts/${hash}/code`)
    const { subContracts } = await session.get<{ subContracts: string[] }>(
      `/contracts/${vault.address}/sub-contracts?start=0`,
    )
    for (const address of [vault.address, subContracts[1], NO_CONTRACT]) {
      for (const part of ['parent', 'sub-contracts/current-count', 'sub-contracts?start=2'])
        await session.get(`/contracts/${address}/${part}`)
      for (const part of ['?start=0', '/current-count']) await session.get(`/events/contract/${address}${part}`)
      await session.get(`/addresses/${address}/group`)
    }
    for (const query of ['start=1&limit=1', 'start=2', 'start=3', 'start=-1', 'start=0&limit=101', 'limit=1']) {
      await session.get(`/events/contract/${vault.address}?${query}`)
    }
    for (const isClosed of [false, true]) {
      if (isClosed) await session.execute(owner, vault.script('Close', 0n))
      for (const part of ['balance', 'utxos']) await session.get(`/addresses/${vault.address}/${part}`)
      await session.get(`/contracts/${vault.address}/state`)
    }
  },

  async 'calls and unit tests'({ session, vault, code }) {
    const { blockHash } = await session.get<{ blockHash: string }>(`/transactions/status?txId=${vault.txId}`)
    const inputAssets = [{ address: alice.address, asset: { attoAlphAmount: ALPH } }]
    const call = { group: 0, address: vault.address, methodIndex: 0, txId: NO_HASH }
    const take = (amount: bigint) => ({ methodIndex: 1, args: [u256(amount)], inputAssets })
    const changes = [
      {},
      { worldStateBlockHash: blockHash },
      take(2n),
      take(100_000n),
      { methodIndex: 9 },
      { methodIndex: 1 },
    ]
    const calls = [...changes, { methodIndex: 5, args: [u256(1n)] }].map((change) => ({ ...call, ...change }))
    await session.post('/contracts/multicall-contract', { calls })
    await session.post('/contracts/multicall-contract', { calls: [{ ...call, group: 1 }] })
    await session.post('/contracts/multicall-contract', { calls: new Array(21).fill(call) })
    for (const change of [
      { group: 7 },
      { address: NO_CONTRACT },
      { address: alice.address },
      { args: [{ type: 'U8' }] },
    ]) {
      await session.post('/contracts/call-contract', { ...call, ...change })
    }
    for (const bytecode of [vault.script('Total', 1n), vault.script('Take', 100_000n)]) {
      await session.post('/contracts/call-tx-script', {
        ...call,
        bytecode,
        inputAssets,
        interestedContracts: [vault.address],
      })
    }
    const test = {
      bytecode: code.bytecode,
      address: vault.address,
      txId: NO_HASH,
      blockHash: 'cd'.repeat(32),
      initialMutFields: [{ type: 'Array', value: [u256(4n)] }],
      initialAsset: { attoAlphAmount: ALPH, ...tokensOf(vault, 50n) },
    }
    const others = [3, 4, 5].map((methodIndex) => ({ ...take(1n), methodIndex }))
    for (const change of [...changes, ...others, { group: 4 }])
      await session.post('/contracts/test-contract', { ...test, ...change })
  },

  async 'chained transactions'(stage) {
    const { session, vault, code } = stage
    const [first, second] = [await funded(stage, account('first', 1), 4n * ALPH), account('second')]
    const links = [
      { type: 'Transfer', value: { ...first.from, destinations: [to(second.address, 2n * ALPH)] } },
      { type: 'DeployContract', value: { ...second.from, bytecode: code.deployable } },
      { type: 'ExecuteScript', value: { ...second.from, bytecode: vault.script('Take', 8n), attoAlphAmount: DUST } },
      { type: 'Transfer', value: { ...second.from, destinations: [to(first.address, DUST, tokensOf(vault, 8n))] } },
    ]
    await session.post('/transactions/build-chained', links.slice(1))
    const results = await session.post<{ value: Built }[]>('/transactions/build-chained', links)
    for (const [index, { value }] of results.entries()) await session.submit(value, index === 0 ? first : second)
    await session.get(`/addresses/${first.address}/balance`)
  },

  async 'transactions that break a rule'(stage) {
    const { session, vault } = stage
    const sender = await funded(stage, account('grace'), 5n * ALPH, 20n)
    const destinations = [to(alice.address, DUST, tokensOf(vault, 1n))]
    const transfer = await session.post('/transactions/build', { ...sender.from, destinations })
    for (const tamper of TAMPERINGS) await submitTampered(session, transfer, sender, tamper)
    const bytecode = vault.script('Take', 1n)
    const script = await session.post('/contracts/unsigned-tx/execute-script', {
      ...sender.from,
      bytecode,
      attoAlphAmount: DUST,
    })
    for (const tamper of TAMPERINGS) await submitTampered(session, script, sender, tamper)
    await session.post('/transactions/decode-unsigned-tx', { unsignedTx: 'xyz' })
    for (const unsignedTx of ['', script.unsignedTx?.slice(0, -2), `${script.unsignedTx}00`]) {
      await session.post('/transactions/decode-unsigned-tx', { unsignedTx })
      session.ignoreText()
    }
  },
}

/** Deploys the vault and gives the genesis account its tokens. */
export async function setUp(session: Session): Promise<Stage> {
  session.topic = 'a first deployment'
  const code = await compileVault(session)
  const vault = await code.deploy(genesis)
  await session.execute(genesis, vault.script('Take', 99_999n))
  return { session, code, vault }
}
