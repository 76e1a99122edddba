import { common, createLowlight } from 'lowlight'

export interface CodeToken {
  text: string
  /** The innermost highlight.js scope, such as `keyword`. */
  scope: string | undefined
}

const lowlight = createLowlight(common)

type Node = ReturnType<typeof lowlight.highlight>['children'][number]

function tokensOf(node: Node, scope?: string): CodeToken[] {
  if (node.type === 'text') return [{ text: node.value, scope }]
  if (node.type !== 'element') return []
  const [name] = node.properties.className as string[]
  const inner = name?.startsWith('hljs-') ? name.slice('hljs-'.length) : undefined
  return node.children.flatMap((child) => tokensOf(child, inner))
}

/** Null for a language that is not known. Guessing one is slow, and often wrong. */
export function highlight(language: string, code: string): CodeToken[] | null {
  if (!lowlight.registered(language)) return null
  return lowlight.highlight(language, code).children.flatMap((node) => tokensOf(node))
}
