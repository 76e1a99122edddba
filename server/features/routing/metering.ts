import { ParlorError } from '../../../protocol/errors'
import type { Services } from '../../services'

/** Counts what a user is about to send against its limits, and gives its size in bytes. */
export async function meter(services: Services, userId: string, json: string): Promise<number> {
  const { limits, allowances } = services
  const bytes = Buffer.byteLength(json)
  if (bytes > limits.routed_bytes) {
    const most = limits.routed_bytes.toLocaleString('en')
    throw new ParlorError('limit_exceeded', `The data can be at most ${most} bytes as JSON.`, {
      field: 'data',
      limit: 'routed_bytes',
    })
  }
  await allowances.spend('routed_bytes_per_second', userId)
  await allowances.charge('routed_bytes_per_second', userId, bytes)
  return bytes
}
