export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway socketchat is not part of this build.'))
}
