export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway ticktalk is not part of this build.'))
}
