import type { Db } from '../../tables'
import { required } from '../columns'

export async function terminals({ schema }: Db): Promise<void> {
  await schema
    .createTable('terminal_switch')
    .addColumn('turned_on_at', 'bigint', required)
    .execute()
}
