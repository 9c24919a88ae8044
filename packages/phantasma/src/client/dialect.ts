import { type FullDialect, nameRevert } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'
import { decodeObject, parseAddress } from '@quoin/serialization/phantasma/internal'
import { describeObject, type EventNative, fromObject, nativeOf } from './shapes.js'

/** The payload of an event that a contract emitted. */
export interface Notice {
  readonly kind: number
  readonly address: string
  /** A serialized object. */
  readonly data: Uint8Array
}

export const FIRST_CUSTOM_EVENT = 64

const noticeOf = (payload: unknown): Notice => payload as Notice

export const dialect: FullDialect = {
  chain: 'phantasma',
  nativeAsset: 'SOUL',
  parseAddress(text, contract) {
    parseAddress(text)
    if (contract && !text.startsWith('S'))
      throw new QuoinError('INVALID_ADDRESS', `${quote(text)} is not a contract's address`, {})
    return text
  },
  assetOf: (_, symbol) => symbol,
  decodeEvent({ events }, { payload }) {
    const { kind, address, data } = noticeOf(payload)
    const event = events.find((each) => nativeOf<EventNative>(each).kind === kind)
    return (
      event && { event, data: { address, data: fromObject(nativeOf<EventNative>(event).data, decodeObject(data)) } }
    )
  },
  describeEvent(payload) {
    const notice = noticeOf(payload)
    try {
      return { ...notice, data: describeObject(decodeObject(notice.data)) }
    } catch {
      return notice
    }
  },
  nameRevert,
  options: { read: [], write: ['gasLimit', 'gasPrice', 'gasTarget', 'witnesses'], deploy: ['upgrade'] },
  receiptFields: [],
}
