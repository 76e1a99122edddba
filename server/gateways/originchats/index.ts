export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway originchats is not part of this build.'))
}
