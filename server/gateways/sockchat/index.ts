export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway sockchat is not part of this build.'))
}
