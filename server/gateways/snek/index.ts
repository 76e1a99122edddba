export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway snek is not part of this build.'))
}
