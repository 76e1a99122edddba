import type { AppView } from '../client/bridge'
import { version } from '../package.json'
import { DEFAULT_PORT } from '../protocol/envelope'
import { FILES_URL } from './network/passes'
import { platform } from './page/device'
import { readSettings } from './page/settings'

/** Before any account is known. A browser neither hosts nor updates itself. */
export function firstView(attended: boolean): AppView {
  return {
    accounts: [],
    settings: readSettings(),
    system: {
      version,
      test_build: false,
      platform: platform(),
      web: true,
      token_storage: 'file',
      attended,
      files_url: FILES_URL,
    },
    updates: { status: { state: 'unconfigured' }, in_call: false, asks_password: false },
    hosting: {
      status: { state: 'off' },
      exists: false,
      data_folder: '',
      reach: 'computer',
      port: DEFAULT_PORT,
      link_host: null,
      map_ports: false,
      announce: false,
      addresses: [],
      router: { state: 'off' },
      outside_host: null,
      obstacle: null,
    },
  }
}
