import { toHex } from '@quoin/serialization'
import type { PagedLog } from '../../ledger/paged-log.js'
import { missingContract, notFound } from '../errors.js'
import { contractId, hash } from '../inputs.js'
import type { ApiRequest, Routes } from '../request.js'
import { contractAddress, contractView, eventView } from '../views.js'

type Paged<Item> = PagedLog<Item & { readonly page: number }>

function pageCount<Item>(log: Paged<Item>, id: string, what: string): number {
  const count = log.pageCount(id)
  if (count === 0) throw notFound(`Current ${what} count for contract ${contractAddress(id)}`)
  return count
}

/** Asking for the page after the last gives nothing. Asking further, or before there is any, is a 404. */
function pagesOf<Item>(request: ApiRequest, log: Paged<Item>, id: string, what: string, title: string) {
  const { start, limit } = request.pages()
  const count = log.pageCount(id)
  const address = contractAddress(id)
  if (count === 0) throw notFound(`${title} of ${address}`)
  if (start > count) {
    const asked = `${what} start from '${start}' with limit '${limit}'`
    throw notFound(`Current count for ${what} of ${address} is '${count}', ${asked}`)
  }
  return { items: log.pages(id, start, start + limit), nextStart: Math.min(start + limit, count) }
}

export const CONTRACT_ROUTES: Routes = {
  'GET /contracts/{address}/state': (request, { flow }) => {
    const id = request.path('address', contractId)
    const contract = flow.contracts.get(id)
    if (!contract) throw missingContract(id)
    return contractView(contract)
  },

  'GET /contracts/{codeHash}/code': (request, { flow }) => {
    const codeHash = request.path('codeHash', hash)
    const code = flow.contracts.code(codeHash)
    if (!code) throw notFound(`Contract code hash: ${codeHash}`)
    return toHex(code.bytecode)
  },

  'GET /contracts/{address}/parent': (request, { flow }) => {
    const parent = flow.history.parentOf(request.path('address', contractId))
    return { parent: parent === undefined ? null : contractAddress(parent) }
  },

  'GET /contracts/{address}/sub-contracts': (request, { flow }) => {
    const id = request.path('address', contractId)
    const { items, nextStart } = pagesOf(request, flow.history.subContracts, id, 'sub-contracts', 'Sub-contracts')
    return { subContracts: items.map((child) => contractAddress(child.id)), nextStart }
  },

  'GET /contracts/{address}/sub-contracts/current-count': (request, { flow }) =>
    pageCount(flow.history.subContracts, request.path('address', contractId), 'sub-contracts'),

  'GET /events/contract/{contractAddress}': (request, { flow }) => {
    const id = request.path('contractAddress', contractId)
    const { items, nextStart } = pagesOf(request, flow.history.events, id, 'events', 'Contract events')
    const events = items.map((event) => {
      const { block, txId } = event
      return { blockHash: block.hash, txId, timestamp: block.timestamp, ...eventView(event) }
    })
    return { events, nextStart }
  },

  'GET /events/contract/{contractAddress}/current-count': (request, { flow }) =>
    pageCount(flow.history.events, request.path('contractAddress', contractId), 'events'),
}
