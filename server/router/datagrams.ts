import { createSocket } from 'node:dgram'
import { PATIENCE_MS } from './router'

const RESEND_MS = 500

interface Question<Reply> {
  message: Buffer
  /** The local address to send from. */
  from: string
  /** Datagrams from any other host are ignored. */
  host: string
  port: number
  /** A multicast group that is asked as well. */
  group?: string
  /** Gives null for a datagram that is not the reply. */
  read(datagram: Buffer): Reply | null
}

/** Repeats a question over UDP until it is answered, or patience runs out. */
export function askByUdp<Reply>(question: Question<Reply>): Promise<Reply> {
  const { message, from, host, port, group } = question
  const socket = createSocket('udp4')
  let resend: NodeJS.Timeout | undefined
  let deadline: NodeJS.Timeout | undefined

  function send(): void {
    // A send that fails is a lost datagram like any other.
    for (const to of group ? [group, host] : [host]) socket.send(message, port, to, () => undefined)
  }

  return new Promise<Reply>((resolve, reject) => {
    deadline = setTimeout(() => reject(new Error(`${host} did not answer`)), PATIENCE_MS)
    socket.on('error', reject).on('message', (datagram, sender) => {
      const reply = sender.address === host ? question.read(datagram) : null
      if (reply !== null) resolve(reply)
    })
    socket.bind(0, from, () => {
      try {
        if (group) socket.setMulticastInterface(from)
      } catch {
        // This interface has no multicast, but the host itself is still asked.
      }
      send()
      resend = setInterval(send, RESEND_MS)
    })
  }).finally(() => {
    clearTimeout(deadline)
    clearInterval(resend)
    socket.close()
  })
}
