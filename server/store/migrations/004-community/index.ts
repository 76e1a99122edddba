import type { Db } from '../../tables'
import { directory } from './directory'
import { moderation } from './moderation'
import { questions } from './questions'
import { roles } from './roles'
import { signIn } from './sign-in'

export async function community(db: Db): Promise<void> {
  for (const part of [roles, moderation, signIn, questions, directory]) await part(db)
}
