import { QuoinError } from '@quoin/serialization'
import { checkFields } from '../abi/input.js'
import type { Artifact } from '../abi/model.js'
import { checkChain } from './contract.js'
import { checkWriteOptions } from './options.js'
import type { EventSources, Sent, Signer } from './provider.js'
import { settle } from './receipt.js'
import type { BaseReceipt, Contract, ContractSpec, Definition, NoArgs, ReceiptOf, WriteOptions } from './types.js'

/** Options with `fields`, all of which may be left out only where there are no fields. */
type WithFields<Fields, Options> = NoArgs extends Fields
  ? [options?: Options & { readonly fields?: Fields }]
  : [options: Options & { readonly fields: Fields }]

export type Deployed<Spec extends ContractSpec> = Contract<Spec> & { readonly receipt: ReceiptOf<Spec, unknown> }

export interface Deployer<Spec extends ContractSpec> {
  (
    signer: Signer<Spec['chain']['name']>,
    ...options: WithFields<Spec['fields'], WriteOptions<Spec['chain']> & Spec['chain']['deployOptions']>
  ): Promise<Deployed<Spec>>
  readonly artifact: Artifact
  readonly callees: EventSources
  /** For types only. */
  readonly '~spec'?: Spec
}

type Run<Spec extends ContractSpec> = (
  signer: Signer<Spec['chain']['name']>,
  ...options: WithFields<Spec['fields'], WriteOptions<Spec['chain']>>
) => Promise<ReceiptOf<Spec, unknown>>

/** Code that runs once, as a transaction. */
export interface Script<Spec extends ContractSpec> {
  readonly artifact: Artifact
  readonly execute: Run<Spec>
  /** As `execute`, with nothing kept. */
  readonly simulate: Run<Spec>
}

async function run(
  kind: 'deploy' | 'script',
  how: 'send' | 'simulate',
  { artifact, callees }: { artifact: Artifact; callees: EventSources },
  signer: Signer,
  { fields: input, ...rest }: { readonly fields?: unknown } = {},
): Promise<[BaseReceipt, Sent]> {
  const { abi } = artifact
  const place = kind === 'deploy' ? `Deploying ${abi.name}` : abi.name
  if (typeof signer?.send !== 'function') throw new QuoinError('SIGNER_REQUIRED', `${place} needs a signer`, {})
  checkChain(abi, signer.provider)
  const { dialect } = signer
  const fields = checkFields(abi.fields, input, dialect, `${abi.name}: fields`)
  const options = checkWriteOptions(rest, kind === 'deploy' ? kind : 'write', dialect, place)
  const sent = await signer[how]({ kind, artifact, fields }, options)
  return [settle(sent, { place, address: sent.receipt.address, abi, callees }, dialect), sent]
}

/** The deploy function of a contract. Generated modules call this, apart from the module that only calls. */
export function defineDeploy<Spec extends ContractSpec>(
  definition: Definition<Spec>,
  artifact: Artifact,
): Deployer<Spec> {
  const deploy = async (signer: Signer<Spec['chain']['name']>, options?: object): Promise<object> => {
    const [receipt, sent] = await run('deploy', 'send', { artifact, callees: definition.callees }, signer, options)
    const { address } = sent.receipt
    if (!address)
      throw new QuoinError('INVALID_RESPONSE', `Deploying ${artifact.abi.name} gave no address`, { receipt })
    return Object.assign(definition.at(signer, address), { receipt })
  }
  // `Spec` is the artifact's ABI as types.
  return Object.assign(deploy, { artifact, callees: definition.callees }) as Deployer<Spec>
}

/** A script. Generated modules call this. */
export function defineScript<Spec extends ContractSpec>(
  artifact: Artifact,
  callees: EventSources = () => [],
): Script<Spec> {
  const runner = (how: 'send' | 'simulate') => async (signer: Signer, options?: object) =>
    (await run('script', how, { artifact, callees }, signer, options))[0]
  // `Spec` is the artifact's ABI as types.
  return { artifact, execute: runner('send'), simulate: runner('simulate') } as Script<Spec>
}
