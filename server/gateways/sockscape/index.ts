export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway sockscape is not part of this build.'))
}
