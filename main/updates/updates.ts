import { rm } from 'node:fs/promises'
import type { UpdateStatus } from '../../client/updates'
import { checksumOf, judgeManifest, Refusal } from './manifest'
import type { Release, ReleaseFile, Target } from './manifest'
import { advance, nextCheckMs, type UpdateEvent } from './status'
import { t } from './words'

/** One system's way of replacing the app. */
export interface Installer {
  /** Gives the path of the downloaded file. */
  download(
    release: Release,
    file: ReleaseFile,
    progress: (percent: number) => void,
    signal: AbortSignal,
  ): Promise<string>
  /** The part that can fail, done while the app can still say so. */
  stage(path: string): Promise<void>
  /** The part that needs the app to have wound down. */
  finish(restart: boolean): void
}

export interface Channel {
  key: string
  running: Target & { version: string }
  fetchManifest(): Promise<string>
  /** Null for a copy that cannot replace itself. */
  package: { extension: string; loadInstaller(): Promise<Installer> } | null
}

export interface UpdatesListener {
  changed(): void
  trouble(error: unknown): void
  /** The update is staged: quit, and call `leave` once wound down. */
  quit(): void
}

interface Download {
  installer: Installer
  file: ReleaseFile
  path: string
}

/** Takes an update from the feed to the disk, and decides when it may be installed. */
export class Updates {
  status: UpdateStatus
  inCall = false
  private automatic = false
  private timer: NodeJS.Timeout | undefined
  private attempt = new AbortController()
  private download: Download | null = null
  private staged = false

  constructor(
    private readonly channel: Channel | null,
    private readonly listener: UpdatesListener,
  ) {
    this.status = { state: channel ? 'idle' : 'unconfigured' }
  }

  setAutomatic(automatic: boolean): void {
    if (automatic === this.automatic) return
    this.automatic = automatic
    if (automatic) return void this.check()
    clearTimeout(this.timer)
    this.attempt.abort()
    this.apply({ type: 'cancelled' })
  }

  setInCall(inCall: boolean): void {
    if (inCall === this.inCall) return
    this.inCall = inCall
    this.listener.changed()
    this.restartIfFree()
  }

  async check(): Promise<void> {
    if (!this.channel || !this.apply({ type: 'check' })) return
    const { signal } = (this.attempt = new AbortController())
    try {
      await this.fetchUpdate(this.channel, signal)
    } catch (error) {
      if (!signal.aborted) this.fail(error)
    }
    this.schedule()
  }

  async install(): Promise<void> {
    await this.stage(() => !this.inCall)
    this.restartIfFree()
  }

  /** The app's last step. `byUser` is asked again after each wait, as a shutdown may have begun. */
  async leave(byUser: () => boolean): Promise<void> {
    clearTimeout(this.timer)
    this.attempt.abort()
    const requested = this.staged
    if (!requested && this.automatic) await this.stage(() => byUser() && !this.inCall)
    if (this.staged && byUser()) this.download?.installer.finish(requested && !this.inCall)
  }

  private async fetchUpdate(channel: Channel, signal: AbortSignal): Promise<void> {
    const manifest = await channel.fetchManifest()
    signal.throwIfAborted()
    const release = judgeManifest(manifest, channel.key, channel.running)
    if (!release) return void this.apply({ type: 'nothing_newer', now: Date.now() })

    const own = channel.package
    const file = own && release.files.find(({ name }) => name.endsWith(own.extension))
    const offer = { version: release.version, notes: release.notes }
    this.apply({ type: 'found', offer, installable: Boolean(file) })
    if (!file) return

    const installer = await own.loadInstaller()
    const progress = (percent: number): void => void this.apply({ type: 'progress', percent })
    const download = {
      installer,
      file,
      path: await installer.download(release, file, progress, signal),
    }
    await verify(download)
    signal.throwIfAborted()
    this.download = download
    this.apply({ type: 'downloaded' })
  }

  private async stage(allowed: () => boolean): Promise<void> {
    const { download } = this
    if (!download || !allowed() || !this.apply({ type: 'install' })) return
    try {
      // The file may have lain in the cache for days.
      await verify(download)
      if (!allowed()) throw new Error(t('interrupted'))
      await download.installer.stage(download.path)
      this.staged = true
    } catch (error) {
      this.fail(error)
      this.schedule()
    }
  }

  /** A call can begin while the system waits for a password. The restart then waits for its end. */
  private restartIfFree(): void {
    if (this.staged && !this.inCall) this.listener.quit()
  }

  private schedule(): void {
    clearTimeout(this.timer)
    if (!this.automatic) return
    this.timer = setTimeout(() => void this.check(), nextCheckMs(this.status)).unref()
  }

  private fail(error: unknown): void {
    this.listener.trouble(error)
    const message = error instanceof Error ? error.message : String(error)
    this.apply({ type: error instanceof Refusal ? 'refused' : 'failed', message })
  }

  private apply(event: UpdateEvent): boolean {
    const before = this.status
    this.status = advance(before, event)
    if (this.status !== before) this.listener.changed()
    return this.status !== before
  }
}

async function verify({ path, file }: Download): Promise<void> {
  const found = await checksumOf(path).catch(() => null)
  if (found === file.sha512) return
  // Left in place, it would be taken for a finished download the next time too.
  await rm(path, { force: true })
  throw new Refusal(found ? t('wrong_checksum') : t('file_gone'))
}
