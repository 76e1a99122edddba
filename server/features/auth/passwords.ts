import { hash, verify } from '@node-rs/argon2'
import { newSecret } from '../../secrets'

/** OWASP's advice for argon2id, which is the library's default algorithm. */
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 }

/** Leaves half of Node's four pool threads for files and name look-ups. */
const AT_ONCE = 2

let running = 0
const waiting: (() => void)[] = []
let decoy: Promise<string> | undefined

async function whenFree<Result>(work: () => Promise<Result>): Promise<Result> {
  if (running < AT_ONCE) running++
  else await new Promise<void>((resolve) => waiting.push(resolve))
  try {
    return await work()
  } finally {
    const next = waiting.shift()
    if (next) next()
    else running--
  }
}

export function hashPassword(password: string): Promise<string> {
  return whenFree(() => hash(password, COST))
}

/** Takes as long for an account that does not exist or has no password, so that timing does not tell. */
export async function passwordMatches(
  stored: string | undefined,
  password: string,
): Promise<boolean> {
  const fallback = await (decoy ??= hashPassword(newSecret()))
  const matches = await whenFree(() => verify(stored || fallback, password))
  return matches && Boolean(stored)
}
