import { z } from 'zod'
import { hostingOptions, settings } from '../../client/bridge'
import { DEFAULT_PORT } from '../../protocol/envelope'
import { log } from '../log'
import { openJsonFile } from './json-file'

const sections = {
  settings,
  hosting: hostingOptions.extend({ enabled: z.boolean() }),
  window: z.object({
    bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).nullable(),
    maximized: z.boolean(),
    /** Whether the user was told that closing the window leaves the app running. */
    told_of_tray: z.boolean(),
  }),
}

type Sections = { [Name in keyof typeof sections]: z.infer<(typeof sections)[Name]> }

const defaults: Sections = {
  settings: {
    theme: 'system',
    notifications: 'all',
    notification_text: true,
    close_to_tray: true,
    start_at_login: false,
  },
  hosting: { enabled: false, reach: 'network', port: DEFAULT_PORT, link_host: null },
  window: { bounds: null, maximized: false, told_of_tray: false },
}

/** The settings file. A value that makes no sense gives way to its default, and only that one. */
export class Preferences {
  private readonly file = openJsonFile('settings')
  private readonly held: Partial<Sections> = {}

  get<Name extends keyof Sections>(name: Name): Sections[Name] {
    return (this.held[name] ??= this.read(name))
  }

  update<Name extends keyof Sections>(name: Name, change: Partial<Sections[Name]>): Sections[Name] {
    const section = this.changed(name, change)
    this.file.set(name, section)
    return (this.held[name] = section)
  }

  /** For what nobody asked to have saved: on a full disk it holds until the app quits. */
  note<Name extends keyof Sections>(name: Name, change: Partial<Sections[Name]>): void {
    try {
      this.update(name, change)
    } catch (error) {
      this.held[name] = this.changed(name, change)
      log.warn(error, 'The settings could not be saved')
    }
  }

  private changed<Name extends keyof Sections>(
    name: Name,
    change: Partial<Sections[Name]>,
  ): Sections[Name] {
    const given = Object.entries(change).filter(([, value]) => value !== undefined)
    return { ...this.get(name), ...Object.fromEntries(given) }
  }

  private read<Name extends keyof Sections>(name: Name): Sections[Name] {
    const stored = Object(this.file.get(name)) as Record<string, unknown>
    // Keys that are unknown here are carried along, since a newer version may have written them.
    const section: Record<string, unknown> = { ...stored, ...defaults[name] }
    for (const [key, schema] of Object.entries<z.ZodType>(sections[name].shape)) {
      const parsed = schema.safeParse(stored[key])
      if (parsed.success) section[key] = parsed.data
      else if (key in stored) log.warn({ setting: `${name}.${key}` }, 'Ignoring an invalid setting')
    }
    return section as Sections[Name]
  }
}
