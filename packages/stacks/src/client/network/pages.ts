import type { Api } from './api.js'
import type { Page } from './replies.js'

/** Every item of one of the indexer's v3 lists. */
export async function allPages<Item>(api: Api, path: string, signal: AbortSignal | undefined): Promise<Item[]> {
  const items: Item[] = []
  for (let cursor: string | null = ''; cursor !== null; ) {
    const page: Page<Item> = await api.get(
      `${path}?limit=100${cursor && `&cursor=${encodeURIComponent(cursor)}`}`,
      'results',
      signal,
    )
    items.push(...page.results)
    cursor = page.cursor.next
  }
  return items
}
