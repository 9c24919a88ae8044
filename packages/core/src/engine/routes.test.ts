import { expect, it } from 'vitest'
import { routeFinder } from './routes.js'

const find = routeFinder({ 'GET /blocks/{id}/events/*': 'events', 'POST /blocks': 'mine', 'PUT /blocks': 'replace' })

it('gives the open segments, in order and by name', () => {
  expect(find('GET', '/blocks/a%20b/events/7/')).toEqual({
    found: true,
    route: 'events',
    segments: ['a%20b', '7'],
    named: { id: 'a%20b' },
  })
})

it('tells a wrong method from an unknown path', () => {
  expect(find('GET', '/blocks')).toEqual({ found: false, methods: ['POST', 'PUT'] })
  expect(find('GET', '/blocks/a/b/events/7')).toEqual({ found: false, methods: [] })
})
