import { Refusal } from '../bridge/commands'
import { t } from './words'

export function parsePort(typed: string, field: string): number {
  const port = /^\d{1,5}$/.test(typed.trim()) ? Number(typed) : 0
  if (port >= 1 && port <= 65535) return port
  throw new Refusal({
    code: 'invalid_request',
    message: t('bad_port'),
    field,
  })
}
