import { messageOf } from '../shared/dom.js'
import type { Reply, Request } from './protocol.js'
import { createSession } from './session.js'

const session = createSession()
let previous: Promise<unknown> = Promise.resolve()

async function answer({ id, method, args }: Request): Promise<Reply> {
  try {
    return { id, value: await Reflect.apply(session[method], session, args) }
  } catch (error) {
    return { id, error: messageOf(error) }
  }
}

// One request at a time, so that a call never meets a devnet that is half started.
addEventListener('message', ({ data }: MessageEvent<Request>) => {
  previous = previous.then(async () => postMessage(await answer(data)))
})
