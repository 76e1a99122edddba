import { z } from 'zod'
import { settings } from '../../client/bridge'
import { hostingOptions } from '../../client/bridge-hosting'
import { defaultSettings } from '../../client/default-settings'
import { DEFAULT_PORT } from '../../protocol/envelope'
import { log } from '../log'
import { openJsonFile } from './json-file'

const sections = {
  settings,
  hosting: hostingOptions.extend({
    enabled: z.boolean(),
    // A mistyped value must not open a server that was meant to stay on this computer.
    reach: hostingOptions.shape.reach.default('network').catch('computer'),
  }),
  window: z.object({
    bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).nullable(),
    maximized: z.boolean(),
    /** Whether the user was told that closing the window leaves the app running. */
    told_of_tray: z.boolean(),
  }),
}

type Sections = { [Name in keyof typeof sections]: z.infer<(typeof sections)[Name]> }

const defaults: Sections = {
  settings: defaultSettings,
  hosting: {
    enabled: false,
    reach: 'network',
    port: DEFAULT_PORT,
    link_host: null,
    map_ports: false,
    announce: false,
  },
  window: { bounds: null, maximized: false, told_of_tray: false },
}

function given(change: object): object {
  return Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined))
}

/** The settings file. A value that makes no sense gives way to its default, and only that one. */
export class Preferences {
  private readonly file = openJsonFile('settings')
  private readonly held: Partial<Sections> = {}

  get<Name extends keyof Sections>(name: Name): Sections[Name] {
    return (this.held[name] ??= this.read(name))
  }

  update<Name extends keyof Sections>(name: Name, change: Partial<Sections[Name]>): Sections[Name] {
    // Only what was chosen is written, so that the rest follows a later version's defaults.
    this.file.set(name, { ...this.stored(name), ...given(change) })
    return this.hold(name, change)
  }

  /** For what nobody asked to have saved: on a full disk it holds until the app quits. */
  note<Name extends keyof Sections>(name: Name, change: Partial<Sections[Name]>): void {
    try {
      this.update(name, change)
    } catch (error) {
      this.hold(name, change)
      log.warn(error, 'The settings could not be saved')
    }
  }

  private hold<Name extends keyof Sections>(
    name: Name,
    change: Partial<Sections[Name]>,
  ): Sections[Name] {
    return (this.held[name] = { ...this.get(name), ...given(change) })
  }

  private stored(name: keyof Sections): Record<string, unknown> {
    return Object(this.file.get(name)) as Record<string, unknown>
  }

  private read<Name extends keyof Sections>(name: Name): Sections[Name] {
    const stored = this.stored(name)
    const section: Record<string, unknown> = { ...defaults[name] }
    for (const [key, schema] of Object.entries<z.ZodType>(sections[name].shape)) {
      const parsed = schema.safeParse(stored[key])
      if (parsed.success) section[key] = parsed.data
      else if (key in stored) log.warn({ setting: `${name}.${key}` }, 'Ignoring an invalid setting')
    }
    return section as Sections[Name]
  }
}
