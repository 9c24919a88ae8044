import { createTransport, type HttpOptions, isRecord } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'

interface EventReply {
  readonly address: string
  readonly contract: string
  readonly kind: string
  readonly data: string
}

export interface TransactionReply {
  readonly hash: string
  readonly blockHeight: number
  readonly blockHash: string
  readonly state: string
  readonly result: string
  readonly debugComment?: string
  readonly fee: string
  readonly gasPrice: string
  readonly events: readonly EventReply[] | null
}

interface BlockReply {
  readonly hash: string
  readonly height: number
  readonly txs: readonly TransactionReply[] | null
}

interface ContractReply {
  readonly name: string
  readonly methods?:
    | readonly {
        readonly name: string
        readonly returnType: string
        readonly parameters: readonly { readonly name: string; readonly type: string }[]
      }[]
    | null
  readonly events?: readonly { readonly name: string; readonly value: number; readonly returnType: string }[] | null
}

interface Replies {
  getNexus: { readonly name: string }
  getBlockHeight: number | string
  getBlockByHeight: BlockReply
  getTransaction: TransactionReply
  getToken: { readonly flags: string }
  getTokenBalance: { readonly amount: string }
  getContractByAddress: ContractReply
  invokeRawScript: { readonly results?: readonly string[]; readonly error?: string }
  sendRawTransaction: string
  quoinFund: boolean
}

export type Rpc = <Method extends keyof Replies>(
  method: Method,
  params: readonly unknown[],
  signal?: AbortSignal,
) => Promise<Replies[Method]>

/** Throws `RPC_ERROR` for an error that the node gives as its answer. */
export function createRpc(options: HttpOptions): Rpc {
  const transport = createTransport(options)
  return async (method, params, signal) => {
    const body = { jsonrpc: '2.0', id: '1', method, params }
    const reply = (await transport({ path: '', body, signal })).body
    if (!isRecord(reply) || !(reply.error || 'result' in reply))
      throw new QuoinError('INVALID_RESPONSE', `${method}: the reply is not JSON-RPC`, {})
    // The shapes are those that the official SDK declares.
    if (!reply.error) return reply.result as never
    const said = String(Object(reply.error).message ?? reply.error)
    throw new QuoinError('RPC_ERROR', `${method}: ${quote(said, 400)}`, { said })
  }
}

/** What a node does not have, it answers with an error. */
export async function unlessAbsent<T>(reply: Promise<T>): Promise<T | undefined> {
  try {
    return await reply
  } catch (error) {
    if (error instanceof QuoinError && error.code === 'RPC_ERROR' && /not found|pending/i.test(error.details.said))
      return undefined
    throw error
  }
}
