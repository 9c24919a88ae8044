type Child = Node | string | false | null | undefined

/** An element. Strings become text nodes, so nothing that a contract or a user wrote is ever parsed as HTML. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties)
  element.append(...children.filter((child): child is Node | string => Boolean(child)))
  return element
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id)
  if (element instanceof kind) return element
  throw new Error(`The page has no ${kind.name} #${id}`)
}

export function shorten(text: string): string {
  return text.length > 22 ? `${text.slice(0, 8)}…${text.slice(-6)}` : text
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
