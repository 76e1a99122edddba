import { randomUUID } from 'node:crypto'
import {
  accessSync,
  chmodSync,
  constants,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
} from 'node:fs'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { parlor, parlorServe } from '../support/cli'
import { confirm, makeChannel } from '../support/community'
import { PASSWORD, signInAt, temporaryFolder } from '../support/server'
import { needSandbox, run, startTerminal } from './terminal-support'

const MiB = 1024 * 1024

/** The status, as the machine sees it, of each process that has this name. */
function processesNamed(name: string) {
  return readdirSync('/proc').flatMap((pid) => {
    try {
      const named = readFileSync(`/proc/${pid}/cmdline`, 'utf8').startsWith(name)
      return named ? [readFileSync(`/proc/${pid}/status`, 'utf8')] : []
    } catch {
      return []
    }
  })
}

async function leaveSleeper(person, channel_id = person.general) {
  const name = `sleeper-${randomUUID()}`
  await run(person, `(exec -a ${name} sleep 30 &)`, channel_id)
  await expect.poll(() => processesNamed(name), { timeout: 5000 }).toHaveLength(1)
  return () => processesNamed(name)
}

describe('the sandbox', { timeout: 30_000 }, () => {
  it('shows nothing of the server, its network or another terminal', async (test) => {
    needSandbox(test)
    vi.stubEnv('PARLOR_TEST_SECRET', 'swordfish')
    onTestFinished(() => void vi.unstubAllEnvs())
    const { server, ada } = await startTerminal({ limits: { terminals: 2 } })
    const { data, port } = server.options

    expect(await run(ada, `ls ${data}`)).toContain('No such file')
    expect(await run(ada, 'cat /proc/[0-9]*/environ')).not.toContain('swordfish')
    expect(await run(ada, 'echo /home/* /root* /usr/local/*')).toBe(
      '/home/parlor /root* /usr/local/*',
    )
    expect(await run(ada, 'cat /etc/shadow')).toContain('No such file')
    expect(await run(ada, 'touch /a /usr/a /etc/a /dev/a 2>&1 | grep -c Read-only')).toBe('4')
    expect(await run(ada, 'echo /proc/1/fd/*')).toBe('/proc/1/fd/0 /proc/1/fd/1 /proc/1/fd/2')
    expect(await run(ada, 'tail -n +3 /proc/net/dev | cut -d: -f1')).toBe('lo')
    expect(await run(ada, `(: </dev/tcp/127.0.0.1/${port})`)).toContain('refused')
    expect(await run(ada, `kill -0 ${process.pid}`)).toContain('No such process')
    expect(await run(ada, 'unshare --user true')).toContain('failed')
    expect(await run(ada, 'nproc')).toBe('1')

    const second = await makeChannel(ada, { name: 'second' })
    await ada.request('terminal.start', second)
    const sleepers = await leaveSleeper(ada, second.channel_id)
    expect(sleepers()[0]).toMatch(/^Uid:\t[1-9][^]*^CapEff:\t0+$[^]*^NoNewPrivs:\t1\nSeccomp:\t2/m)
    await run(ada, 'touch mine', second.channel_id)
    expect(await run(ada, 'ls; cat /proc/[0-9]*/comm | grep -c sleep')).toBe('0')

    const third = await makeChannel(ada, { name: 'third' })
    expect((await ada.refusal('terminal.start', third)).limit).toBe('terminals')
    await confirm(ada)
    await ada.request('channel.delete', second)
    await expect.poll(sleepers, { timeout: 5000 }).toEqual([])
  })

  it('covers a data folder that lies under /usr', async (test) => {
    needSandbox(test)
    try {
      accessSync('/usr/share', constants.W_OK)
    } catch {
      test.skip('/usr/share cannot be written')
    }
    const data = mkdtempSync('/usr/share/parlor-test-')
    onTestFinished(() => rmSync(data, { recursive: true, force: true }))
    const { ada } = await startTerminal({ data })
    chmodSync(data, 0o755)
    expect(readdirSync(data)).not.toEqual([])
    expect(await run(ada, `ls -A ${data}`)).toBe('')
  })

  it('caps files, processes and memory, while chat goes on', async (test) => {
    needSandbox(test, 'perl')
    const { ada, type, ending } = await startTerminal({
      limits: {
        terminal_disk_bytes: MiB,
        terminal_processes: 12,
        terminal_memory_bytes: 40 * MiB,
      },
    })
    const fill = (path: string) => `head -c 700K /dev/zero >${path}`
    expect(await run(ada, fill('one'))).toBe('')
    expect(await run(ada, fill('/tmp/two'))).toContain('No space left')

    const forks = 'for (1..20) { $p = fork // next; $p or sleep(5), exit; push @p, $p }'
    expect(await run(ada, `perl -e '${forks} print 0+@p; kill 9, @p; wait for @p'`)).toBe('7')

    const hold = (size: number) => `perl -e 'vec($a, ${size * MiB}, 8) = 1; sleep 8'`
    expect(await run(ada, hold(60))).toContain('Out of memory')
    await type(`for n in 1 2 3; do ${hold(16)} & done\n`)
    await ada.say('Still here')
    expect(await ending()).toBe('memory')
    const { entries } = await ada.request('audit.list', {})
    expect(entries[0]).toMatchObject({ action: 'terminal.halt', details: { ending: 'memory' } })
  })

  it('stops a terminal that spins, while chat goes on', async (test) => {
    needSandbox(test)
    const limits = { terminal_cpu_percent: 0, terminal_cpu_burst_ms: 100 }
    const { ada, type, ending } = await startTerminal({ limits })
    await type('SECONDS=0; while ((SECONDS < 9)); do :; done\n')
    expect((await ada.say('Still here')).text).toBe('Still here')
    expect(await ending()).toBe('cpu')
  })

  it('paces output and keeps only the last of it, while chat goes on', async (test) => {
    needSandbox(test)
    const { server, ada, here } = await startTerminal({
      limits: {
        terminal_output_characters_per_second: 40_000,
        terminal_scrollback_lines: 10,
        terminal_output_characters: 1000,
      },
    })
    const al = await server.join('Al', 'admin')
    const began = performance.now()
    const params = { ...here, content: 'seq 10001 15000\n', timeout: 9, until: '\n15000\n' }
    const writing = ada.request('terminal.write', params)
    expect(await Promise.race([writing, al.say('Still here')])).toHaveProperty('text')
    const { output, truncated } = await writing
    expect(performance.now() - began).toBeGreaterThan(700)
    expect([output.length, truncated]).toEqual([1000, true])
    const { screen } = await al.request('terminal.watch', here)
    expect(screen.split('\n')).toHaveLength(24 + 10)
  })

  it('stops a terminal in which nobody types', async (test) => {
    needSandbox(test)
    const { ending } = await startTerminal({ limits: { terminal_idle_ms: 100 } })
    expect(await ending()).toBe('idle')
  })

  it('dies with a server that is killed', async (test) => {
    needSandbox(test)
    const data = temporaryFolder()
    await parlor(
      ['user', 'add', 'Ada', '--email', 'ada@example.org', '--admin', '--data', data],
      PASSWORD,
    )
    const served = await parlorServe(data)
    const ada = await signInAt(served.url, 'Ada')
    await ada.request('terminal.configure', { enabled: true })
    await ada.request('terminal.start', { channel_id: ada.general })
    const sleepers = await leaveSleeper(ada)
    served.child.kill('SIGKILL')
    await expect.poll(sleepers, { timeout: 5000 }).toEqual([])
  })
})
