export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway hub is not part of this build.'))
}
