import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { app } from 'electron'
import Store from 'electron-store'
import { decodeJson } from './decode-json'
import { log } from '../log'

export type JsonFile = Store<Record<string, unknown>>

/** A file that only the user can read. If it is damaged, a copy is kept and it starts empty. */
export function openJsonFile(name: string): JsonFile {
  const file = join(app.getPath('userData'), `${name}.json`)
  return new Store({
    name,
    configFileMode: 0o600,
    accessPropertiesByDotNotation: false,
    deserialize: () => {
      try {
        return decodeJson(file)
      } catch {
        copyFileSync(file, `${file}.damaged`)
        log.warn({ file }, 'A file is not valid JSON; a copy was kept beside it')
        return {}
      }
    },
  })
}
