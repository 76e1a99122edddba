import { newSecret } from '../secrets'

type Block = readonly unknown[]

/** A shorter list is quicker to encode again than to send as a piece of its own. */
const SHARED_FROM = 64
/** Never leaves the process, so no text of a user can pass for it. */
const GAP = newSecret()

const blocksOf = new WeakMap<object, Block[]>()
const bytesOf = new WeakMap<Block, Buffer>()

/** Joins blocks that go into many answers, and are encoded only once. None may change afterwards. */
export function sharedList<Item>(blocks: Item[][]): Item[] {
  const list = ([] as Item[]).concat(...blocks)
  if (list.length >= SHARED_FROM) blocksOf.set(list, blocks)
  return list
}

function withLeadingComma(block: Block): Buffer {
  let bytes = bytesOf.get(block)
  if (!bytes) bytesOf.set(block, (bytes = Buffer.from(`,${JSON.stringify(block).slice(1, -1)}`)))
  return bytes
}

/** The bytes of `JSON.stringify(value)`, in pieces of which the shared lists' are not copies. */
export function encodeInPieces(value: object): Buffer[] {
  const lists: Block[][] = []
  const text = JSON.stringify(value, (_key, part: unknown) => {
    const blocks = Array.isArray(part) && blocksOf.get(part)
    if (!blocks) return part
    lists.push(blocks)
    return [GAP]
  })
  return text
    .split(`"${GAP}"`)
    .flatMap((between, at) => [
      Buffer.from(between),
      ...(lists[at] ?? [])
        .filter((block) => block.length > 0)
        .map((block, index) => withLeadingComma(block).subarray(index === 0 ? 1 : 0)),
    ])
}
