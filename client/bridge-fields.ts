import { z } from 'zod'
import { id } from '../protocol/fields'

// Typed text is only bounded here. The protocol's schemas judge it, and their errors name the field.
export const text = z.string().max(1_000_000)
export const account = z.object({ account_id: id })
