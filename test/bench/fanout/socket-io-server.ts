import { createServer } from 'node:http'
import { Server } from 'socket.io'

const HOUR = 3_600_000

interface Events {
  say: (text: string) => void
}

const http = createServer()
const io = new Server<Events>(http, { transports: ['websocket'], pingInterval: HOUR })
io.on('connection', (socket) => {
  void socket.join('room')
  socket.on('say', (text) => void io.to('room').emit('say', text))
})
http.listen({ host: '127.0.0.1', port: Number(process.argv[2]), backlog: 4096 })
