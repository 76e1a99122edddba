import { once } from 'node:events'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { _electron } from '@playwright/test'
import { transformWithOxc } from 'vite'
import { WebSocketServer } from 'ws'
import { App, ROOT } from '../e2e/support/app'
import { LISTENER, TALKER } from './voice-devices'

/** The least that makes a call. Like the app, it takes no microphone before its user agrees. */
async function barePage(tuning) {
  const socket = new WebSocket(`ws://${location.host}`)
  const send = (message) => socket.send(JSON.stringify(message))
  const speaker = document.querySelector('audio')
  let connection, microphone

  const openMicrophone = async () =>
    (microphone = await navigator.mediaDevices.getUserMedia({ audio: true }))
  function connect() {
    connection = new RTCPeerConnection()
    connection.addTrack(microphone.getTracks()[0], microphone)
    connection.onicecandidate = ({ candidate }) => candidate && send({ candidate })
    connection.ontrack = ({ streams }) => (speaker.srcObject = streams[0])
    tuning?.tuneConnection(connection)
  }
  async function describe({ type, sdp }) {
    await connection.setLocalDescription({ type, sdp: tuning?.tuneSdp(sdp, 'direct') ?? sdp })
    send({ description: connection.localDescription })
  }
  socket.onmessage = async ({ data }) => {
    const { accepted, description, candidate } = JSON.parse(data)
    if (candidate) await connection.addIceCandidate(candidate)
    if (description) await connection.setRemoteDescription(description)
    if (description?.type === 'offer') await describe(await connection.createAnswer())
    if (!accepted) return
    connect()
    await describe(await connection.createOffer())
  }
  document.querySelector('button').onclick = async () => {
    await openMicrophone()
    connect()
    send({ accepted: true })
  }
  await new Promise((resolve) => (socket.onopen = resolve))
  window.ring = async () => void (await openMicrophone())
  window.hangUp = () => {
    connection.close()
    microphone.getTracks()[0].stop()
    speaker.srcObject = null
  }
}

async function serve(tuned) {
  const source = join(ROOT, 'renderer/voice/tuning.ts')
  const { code } = await transformWithOxc(readFileSync(source, 'utf8'), source)
  const html = `<button>Accept</button><audio data-remote-voice autoplay></audio>
    <script type="module">(${barePage})(${tuned ? "await import('/tuning.js')" : ''})</script>`
  const server = createServer(({ url }, response) => {
    const [type, body] = url === '/' ? ['text/html', html] : ['text/javascript', code]
    response.writeHead(200, { 'content-type': type }).end(body)
  })
  const sockets = new WebSocketServer({ server })
  sockets.on('connection', (socket) =>
    socket.on('message', (data) => {
      for (const other of sockets.clients) if (other !== socket) other.send(String(data))
    }),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return `http://127.0.0.1:${server.address().port}/`
}

async function open(home, url, env) {
  const { command } = new App('', home, { microphone: false, env })
  const folder = join(home, 'app')
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), '{ "name": "bare", "main": "main.cjs" }')
  writeFileSync(
    join(folder, 'main.cjs'),
    `const { app, BrowserWindow } = require('electron')
    const webPreferences = { spellcheck: false, backgroundThrottling: false }
    app.whenReady().then(() => (global.kept = new BrowserWindow({ webPreferences })).loadURL('${url}'))`,
  )
  const args = command.args.map((argument) => (argument === ROOT ? folder : argument))
  const electron = await _electron.launch({ ...command, args })
  const page = await electron.firstWindow()
  await page.waitForFunction(() => window.hangUp)
  return { electron, page }
}

/** Two pages of the same Electron as the app's, with a default connection or a tuned one. */
export async function barePair(folder, tuned) {
  const url = await serve(tuned)
  const both = await Promise.all([
    open(join(folder, 'listener'), url, LISTENER),
    open(join(folder, 'talker'), url, TALKER),
  ])
  const [listener, talker] = both.map(({ page }) => page)
  return {
    listener,
    talker,
    ring: () => listener.evaluate(() => window.ring()),
    hangUp: () => Promise.all(both.map(({ page }) => page.evaluate(() => window.hangUp()))),
    close: () => Promise.all(both.map(({ electron }) => electron.close())),
  }
}
