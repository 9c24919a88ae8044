// Uses the official SDK alone against `quoin devnet`: it reads an ABI file, deploys, sends and reads.
// Usage: sdk.ts <folder in which phantasma-sdk-ts is installed> <URL of the devnet> <folder that `quoin compile` wrote>
// The last is that of the project which `quoin init --chain phantasma` makes.
import { deepStrictEqual, strictEqual } from 'node:assert'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'

const [installed = '', url, compiled = ''] = process.argv.slice(2)
const sdk = createRequire(resolve(installed, 'package.json'))('phantasma-sdk-ts')
const [script, abi] = ['pvm', 'abi'].map((kind) => new Uint8Array(readFileSync(resolve(compiled, `counter.${kind}`))))

const parsed = new sdk.ContractInterface([], [])
parsed.UnserializeData(new sdk.PBinaryReader(abi))
deepStrictEqual(
  parsed.FindMethod('add').parameters.map(({ name }: { name: string }) => name),
  ['from', 'amount'],
)
deepStrictEqual(
  parsed.Events().map(({ name, value }: { name: string; value: number }) => [name, value]),
  [['Added', 64]],
)

const api = new sdk.PhantasmaAPI(`${url}/rpc`, undefined, 'simnet')
const keys = sdk.PhantasmaKeys.generate()
const me = keys.Address
await api.JSONRPC('quoinFund', [me.Text])

async function send(write: (builder: typeof sdk) => typeof sdk, work = 0) {
  const builder = write(new sdk.ScriptBuilder().BeginScript().AllowGas(me, sdk.Address.Null, 100_000, 21_000))
  const transaction = new sdk.Transaction(
    'simnet',
    'main',
    builder.SpendGas(me).EndScript(),
    new Date(Date.now() + 86_400_000),
    '00',
  )
  transaction.mineTransaction(work)
  transaction.signWithKeys(keys)
  const hash = await api.sendRawTransaction(transaction.ToStringEncoded(true))
  strictEqual(hash, transaction.getHash().toUpperCase(), JSON.stringify(hash))
  return api.getTransaction(hash)
}

const deployed = await send((builder) => builder.CallInterop('Runtime.DeployContract', [me, 'counter', script, abi]), 5)
strictEqual(deployed.state, 'Halt', deployed.debugComment)
const added = await send((builder) => builder.CallContract('counter', 'add', [me, 41]))
deepStrictEqual([added.state, added.events[1].name], ['Halt', 'Added'])
const stranger = await send((builder) =>
  builder.CallContract('counter', 'add', [sdk.PhantasmaKeys.generate().Address, 1]),
)
deepStrictEqual([stranger.state, stranger.debugComment], ['Fault', 'not a witness'])

const { result } = await api.invokeRawScript(
  'main',
  new sdk.ScriptBuilder().BeginScript().CallContract('counter', 'getCount', []).EndScript(),
)
strictEqual(String(new sdk.Decoder(result).readVmObject()), '41')
strictEqual((await api.getContract('main', 'counter')).methods.length, 4)
console.log('The SDK read the ABI, deployed, sent and read.')
