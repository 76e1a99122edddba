export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway skynet is not part of this build.'))
}
