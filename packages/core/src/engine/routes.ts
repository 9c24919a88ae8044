/** The route that a request is for, or else the methods that its path does take, if any. */
export type RouteMatch<Route> =
  | {
      readonly found: true
      readonly route: Route
      /** The path's open segments in order, as they were sent. */
      readonly segments: readonly string[]
      /** Those of them that have a name. */
      readonly named: Readonly<Record<string, string>>
    }
  | { readonly found: false; readonly methods: readonly string[] }

/** Looks requests up in a table whose keys are `METHOD /path`, where `*` or `{name}` stands for one segment. */
export function routeFinder<Route>(
  routes: Readonly<Record<string, Route>>,
): (method: string, path: string) => RouteMatch<Route> {
  const table = Object.entries(routes).map(([key, route]) => {
    const [method = '', path = ''] = key.split(' ')
    const pattern = path.replaceAll('*', '([^/]+)').replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')
    return { method, route, pattern: new RegExp(`^${pattern}/?$`) }
  })
  return (wanted, path) => {
    const methods: string[] = []
    for (const { method, route, pattern } of table) {
      const match = pattern.exec(path)
      if (!match) continue
      if (method === wanted) return { found: true, route, segments: match.slice(1), named: { ...match.groups } }
      methods.push(method)
    }
    return { found: false, methods }
  }
}
