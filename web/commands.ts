import type { Accounts } from '../client/accounts'
import { commands, type CommandName, type Outcome } from '../client/bridge'
import { accountCommands, type Handlers } from '../client/commands'
import { keepingHandlers } from '../client/keeping'
import type { Dial } from '../client/socket'
import { ParlorError, toFailure } from '../protocol/errors'
import { formatWebLink, parseLink } from '../protocol/links'
import { validate } from '../protocol/validate'
import { deviceName } from './page/device'
import { site } from './site'
import { t } from './words'

function desktopOnly(): never {
  throw new ParlorError('unavailable', t('desktop_only'))
}

/** Whatever has no handler in a browser is the desktop's. */
export function runCommand(
  handlers: Partial<Handlers>,
  name: CommandName,
  params: unknown,
): unknown {
  if (!Object.hasOwn(commands, name)) throw new ParlorError('unknown_method', 'No such command.')
  const handle = (handlers[name] ?? desktopOnly) as (params: unknown) => unknown
  return handle(validate(commands[name], params))
}

export async function toOutcome(work: () => unknown): Promise<Outcome<unknown>> {
  try {
    return { ok: true, value: await work() }
  } catch (error) {
    if (!(error instanceof ParlorError)) console.error('A command failed', error)
    return { ok: false, failure: toFailure(error) }
  }
}

/** The commands that the leading tab runs. */
export function clientCommands(
  accounts: Accounts,
  dial: Dial,
  guestSecret: string,
): Partial<Handlers> {
  const handlers = accountCommands({
    dial,
    accounts,
    deviceName: deviceName(),
    guestSecret: () => guestSecret,
    hostedLink: desktopOnly,
  })
  return {
    ...handlers,
    ...keepingHandlers(accounts),
    'join.open': (params) => {
      const { url, ticket } = parseLink(params.link)
      if (url !== site.url) {
        throw new ParlorError('invalid_link', t('other_server'), { field: 'link' })
      }
      return handlers['join.open']({ ...params, link: formatWebLink({ url, ticket, pin: null }) })
    },
  }
}
