import { GROUP_COUNT } from '@quoin/serialization/ralph/internal'
import { verifySignature } from '../../client/transaction/signatures.js'
import { NETWORK_ID } from '../../ledger/index.js'
import { publicKey, signature } from '../inputs.js'
import { bytes, record } from '../readers.js'
import type { Routes } from '../request.js'

/** The release whose behaviour this is. The official CLI refuses a node that is older than itself. */
const NODE_VERSION = '4.6.0'

/** Any public key names a clique. This is the generator of secp256k1. */
const CLIQUE_ID = '0279be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798'

const noPeers = (): [] => []

export const INFO_ROUTES: Routes = {
  'GET /infos/version': () => ({ version: `v${NODE_VERSION}` }),
  'GET /infos/node': () => ({ buildInfo: { releaseVersion: NODE_VERSION, commit: 'quoin' }, upnp: false }),
  'GET /infos/chain-params': () => ({
    networkId: NETWORK_ID,
    numZerosAtLeastInHash: 0,
    groupNumPerBroker: GROUP_COUNT,
    groups: GROUP_COUNT,
  }),
  'GET /infos/self-clique': ({ url }) => {
    const port = Number(url.port)
    const nodes = [{ address: '127.0.0.1', restPort: port, wsPort: port, minerApiPort: 0 }]
    return { cliqueId: CLIQUE_ID, nodes, selfReady: true, synced: true }
  },
  'GET /infos/current-difficulty': () => ({ difficulty: '1' }),
  'GET /infos/inter-clique-peer-info': noPeers,
  'GET /infos/discovered-neighbors': noPeers,
  'GET /infos/misbehaviors': noPeers,
  'GET /infos/unreachable': noPeers,

  'POST /utils/verify-signature': (request) => {
    const signed = request.body(record({ data: bytes, signature, publicKey }))
    return verifySignature('secp256k1', signed.publicKey, signed.data, signed.signature)
  },
}
