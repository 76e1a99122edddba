import type { Bridge, CommandName, CommandParams, CommandResult } from '../../client/bridge'
import type { PageMethod } from '../../client/bridge-methods'
import type { Params, Reply } from '../../protocol/contract'
import type { Failure } from '../../protocol/errors'
import { confirmIdentity } from '../account/confirming'
import { t } from './words'

declare global {
  interface Window {
    parlor: Bridge
  }
}

export class Refusal extends Error {
  readonly failure: Failure

  constructor(failure: Failure) {
    super(failure.message)
    this.failure = failure
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof Refusal) return error.failure
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) }
}

export async function send<Name extends CommandName>(
  name: Name,
  params: CommandParams<Name>,
): Promise<CommandResult<Name>> {
  // Vue's proxies cannot cross the bridge, and every command but this one is plain JSON.
  const plain =
    name === 'upload.append' ? params : (JSON.parse(JSON.stringify(params)) as CommandParams<Name>)
  const outcome = await window.parlor.send(name, plain)
  if (!outcome.ok) throw new Refusal(outcome.failure)
  return outcome.value
}

/** Asks for the password, and tries again, where the server wants that first. */
export async function sendConfirmed<Name extends CommandName>(
  name: Name,
  params: CommandParams<Name> & { account_id: string },
): Promise<CommandResult<Name>> {
  try {
    return await send<Name>(name, params)
  } catch (error) {
    const { code } = failureOf(error)
    if (code === 'unknown_method') throw new Refusal({ code, message: t('needs_update') })
    if (code !== 'confirmation_required') throw error
    await confirmIdentity(params.account_id)
    return send<Name>(name, params)
  }
}

export function request<Name extends PageMethod>(
  account_id: string,
  method: Name,
  params: Params<Name>,
): Promise<Reply<Name>> {
  return sendConfirmed('account.request', { account_id, method, params }) as Promise<Reply<Name>>
}
