export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway signalr is not part of this build.'))
}
