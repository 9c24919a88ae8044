// Preloaded into the suites, some of which name public hosts: they may reach the devnet's port and nothing else.
const { Socket } = require('node:net')

const connect = Socket.prototype.connect

/** @param {unknown[]} args */
Socket.prototype.connect = function (...args) {
  const [first, second] = Array.isArray(args[0]) ? args[0] : args
  const { host = 'localhost', port } = typeof first === 'object' ? Object(first) : { port: first, host: second }
  if (['127.0.0.1', 'localhost'].includes(host) && Number(port) === 22973) return Reflect.apply(connect, this, args)
  process.nextTick(() => this.destroy(new Error(`The suites may not connect to ${host}:${port}`)))
  return this
}
