import type { Command } from 'commander'
import { tokenTerms, type ApiToken, type TokenTerms } from '../../protocol/bots'
import { ParlorError } from '../../protocol/errors'
import { fold } from '../../protocol/text/fold'
import { TOKEN_PERMISSIONS } from '../../protocol/text/permissions'
import { validate } from '../../protocol/validate'
import type { ChannelRow, Db } from '../store/tables'

export interface TokenFlags {
  label: string
  allow?: string[]
  channel?: string[]
  expires?: string
}

const UNITS: Record<string, number> = { m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 }

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

export function addTokenOptions(command: Command): Command {
  return command
    .option('--label <text>', 'the token’s name', 'Command line')
    .option('--allow <permissions>', 'limit the token to these, such as view,send', collect)
    .option('--channel <name>', 'limit the token to this public channel; repeatable', collect)
    .option('--expires <time>', 'end the token after this long, such as 12h or 90d')
}

function lifetimeOf(typed: string): number {
  const [, count, unit = ''] =
    /^(\d{1,4}) ?(m|min|minutes?|h|hours?|d|days?|w|weeks?)$/.exec(fold(typed)) ?? []
  const ms = Number(count) * (UNITS[unit.charAt(0)] ?? 0)
  if (ms > 0) return ms
  throw new ParlorError(
    'invalid_request',
    `--expires takes a time such as 30m, 12h, 90d or 4w, not “${typed}”.`,
  )
}

function permissionsOf(typed: string[]): string[] {
  const names = typed
    .flatMap((list) =>
      fold(list)
        .replaceAll('-', '_')
        .split(/[\s,;]+/),
    )
    .filter(Boolean)
  const unknown = names.find((name) => !TOKEN_PERMISSIONS.some((one) => one === name))
  if (unknown === undefined && names.length > 0) return names
  throw new ParlorError(
    'invalid_request',
    `A token cannot hold “${unknown ?? ''}”. Choose among: ${TOKEN_PERMISSIONS.join(', ')}.`,
  )
}

export async function channelsNamed(db: Db, names: string[] = []): Promise<ChannelRow[]> {
  const all = await db.selectFrom('channels').selectAll().where('kind', '=', 'public').execute()
  return names.map((name) => {
    const [only, namesake] = all.filter(
      ({ id, name_key }) => id === name || name_key === fold(name.trim().replace(/^#/, '')),
    )
    if (only && !namesake) return only
    const problem = only
      ? `Several channels are named “${name}”. Give its id.`
      : `There is no public channel “${name}”. For a private one, use the app.`
    throw new ParlorError('not_found', problem)
  })
}

export function termsFrom(
  { label, allow, expires }: TokenFlags,
  channels: ChannelRow[],
): TokenTerms {
  return validate(tokenTerms, {
    name: label,
    permissions: allow && permissionsOf(allow),
    channel_ids: channels.length > 0 ? channels.map(({ id }) => id) : undefined,
    lifetime_ms: expires === undefined ? undefined : lifetimeOf(expires),
  })
}

function moment(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16)}Z`
}

export function describeToken({ id, name, scope, last_used_at, expires_at }: ApiToken): string {
  const count = scope.channel_ids?.length
  const all = TOKEN_PERMISSIONS.every((one) => scope.permissions.includes(one))
  return [
    id,
    name,
    all ? 'all that its roles allow' : scope.permissions.join(','),
    count ? `in ${count} channel${count === 1 ? '' : 's'}` : 'everywhere',
    last_used_at ? `last used ${moment(last_used_at)}` : 'never used',
    expires_at ? `expires ${moment(expires_at)}` : 'does not expire',
  ].join('\t')
}
